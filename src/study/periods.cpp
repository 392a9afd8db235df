#include "study/periods.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "model/periods.hpp"
#include "oracle/forecast.hpp"
#include "study/common.hpp"

namespace nstar::core {
namespace {

/// A log that begins at noon looks like one with a quiet morning. The other periods tell the two apart: if much of
/// their traffic comes before the time of the log's first row, or after that of its last, that end was cut off.
void warn_of_cut_ends(ResultBase& result, const Trace& trace) {
  constexpr double notable_share = 0.15;
  constexpr std::size_t fewest_rows = 50;  // in the end period: among fewer, a long lull can be chance
  const Periods& periods = *trace.periods;
  const std::size_t last = periods.size() - 1;
  std::vector<double> phases(trace.gaps->size());
  std::partial_sum(trace.gaps->begin(), trace.gaps->end(), phases.begin());
  for (std::size_t k = 0; k <= last; ++k) {
    for (std::size_t row = periods.first_rows[k]; row < periods.first_rows[k + 1]; ++row)
      phases[row] -= periods.edges[k];
  }
  for (const std::size_t end : {std::size_t{0}, last}) {
    const std::size_t rows = periods.first_rows[end + 1] - periods.first_rows[end];
    if (rows < fewest_rows || rows == phases.size()) continue;
    const auto beyond = std::ranges::count_if(
        phases, [&](double phase) { return end == 0 ? phase < phases.front() : phase > phases.back(); });
    const double share = static_cast<double>(beyond) / static_cast<double>(phases.size() - rows);
    if (share < notable_share) continue;
    const System& system = result.scenario.system;
    warn(result,
         fmt::format(
             "the log seems to {0} part of the way through {1}: {2:.0f}% of the other {3}s' arrivals come {4} in the "
             "{3}. It counts as a whole {3}, which lowers costs and other averages over time; leave it out with `{5}`",
             end == 0 ? "begin" : "end", period_name(system, end), 100 * share, period_noun(system),
             end == 0 ? "earlier" : "later", end == 0 ? "from" : "to"));
  }
}

}  // namespace

std::vector<PeriodRow> period_rows(const Experiment& experiment, CandidateId candidate, const Scenario& scenario,
                                   std::span<const Metric> metrics) {
  const System& system = scenario.system;
  if (experiment.fault(candidate) || !experiment.measure(candidate, {MetricKind::cost_rate}, {})) return {};
  std::vector<Metric> known(metrics.begin(), metrics.end());
  std::erase_if(known, [&](const Metric& metric) { return !experiment.measure(candidate, metric, {}); });
  const std::vector<Constraint> limits = mapped(scenario.constraints, linear_form);
  std::vector<PeriodRow> rows;
  for (std::size_t k = 0; k < period_count(system); ++k) {
    const auto measure = [&](const Metric& metric) { return measure_in_period(experiment, candidate, metric, k); };
    const double arrivals = arrivals_in_period(system, k);
    rows.push_back({period_start(system, k),
                    arrivals,
                    {{},
                     arrivals > 0 ? status(measure, limits, scenario.run.confidence) : Status::feasible,
                     estimates(measure, system, known, scenario.run.confidence)}});
  }
  return rows;
}

void warn_of_period_data(ResultBase& result) {
  const System& system = result.scenario.system;
  const Periods* periods = periods_of(system);
  if (periods == nullptr) return;
  add_warnings(result, periods->warnings);
  if (const auto* trace = std::get_if<Trace>(&system.arrivals)) warn_of_cut_ends(result, *trace);
  const std::size_t empty = periods->size() - periods_with_arrivals(system);
  if (empty == 0 || std::holds_alternative<Profile>(system.arrivals)) return;
  std::size_t first = 0;
  while (arrivals_in_period(system, first) > 0) ++first;
  warn(result,
       fmt::format("{} of the {} {}s {} no arrivals, {}{}; {} as quiet, so if the log has a gap there, costs and "
                   "other averages over time are too low",
                   empty, periods->size(), period_noun(system), empty == 1 ? "has" : "have",
                   empty == 1 ? "" : "the first being ", period_name(system, first),
                   empty == 1 ? "it counts" : "they count"));
}

// docs/background/method.md has the trials that these figures come from.
void warn_of_sample(ResultBase& result) {
  constexpr std::size_t ample_periods = 28;
  const System& system = result.scenario.system;
  const std::size_t count = periods_with_arrivals(system);
  const std::string noun = period_noun(system);
  if (periods_of(system) == nullptr) {
    if (!std::holds_alternative<Trace>(system.arrivals)) return;
    warn(result,
         "the intervals cover simulation noise only: the trace is one sample of the traffic, and another would give "
         "other figures; for figures about the days to come, add `period: 1 d` to arrivals");
  } else if (count < enough_periods) {
    warn(result,
         fmt::format("these figures are rough: with only {0} {1}{2}, the variation is estimated by resampling "
                     "blocks within {3}, which misses much of what changes from {1} to {1}. In trials, one in four "
                     "answers from a single day broke its limit. {4} more {1}{5} would let the variation be measured, "
                     "and {6} make a sound answer",
                     count, noun, count == 1 ? "" : "s", count == 1 ? "it" : "them", enough_periods - count,
                     enough_periods - count == 1 ? "" : "s", ample_periods));
  } else if (count < ample_periods) {
    warn(result,
         fmt::format("{0} {1}s may lack the worst kind of {1}, so trust the waits a little less than stated: in "
                     "trials on 7 days, 95% intervals held the true mean wait 86% of the time. With {2} {1}s or more, "
                     "they come close to 95%",
                     count, noun, ample_periods));
  }
}

}  // namespace nstar::core
