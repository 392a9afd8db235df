#include "study/periods.hpp"

#include <fmt/format.h>

#include "model/periods.hpp"
#include "oracle/forecast.hpp"
#include "study/common.hpp"

namespace nstar::core {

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

// docs/method.md has the trials that these figures come from.
void warn_of_sample(ResultBase& result) {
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
                     "blocks within {3}, which misses much of what changes from {1} to {1}. {4} more would let it "
                     "be measured, and 14 or more make a sound answer",
                     count, noun, count == 1 ? "" : "s", count == 1 ? "it" : "them", enough_periods - count));
  }
}

}  // namespace nstar::core
