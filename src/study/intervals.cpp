#include "study/intervals.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "model/load.hpp"
#include "study/common.hpp"

namespace nstar::core {

bool reports_intervals(const System& system) {
  const auto* profile = std::get_if<Profile>(&system.arrivals);
  return profile != nullptr && profile->rates.size() <= most_reported_intervals;
}

bool slices_every_metric(const System& system) {
  constexpr std::size_t most_intervals = 200;
  return reports_intervals(system) && std::get<Profile>(system.arrivals).rates.size() <= most_intervals;
}

std::vector<IntervalRow> blank_intervals(const System& system, Status status) {
  const auto& profile = std::get<Profile>(system.arrivals);
  std::vector<IntervalRow> rows(profile.rates.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Count servers = system.schedule.empty() ? system.servers : system.schedule[i];
    rows[i] = {static_cast<double>(i) * profile.interval, profile.rates[i], servers, {{}, status, {}}};
  }
  return rows;
}

std::vector<IntervalRow> read_intervals(const Experiment& experiment, CandidateId candidate, const Scenario& scenario,
                                        std::span<const Metric> metrics) {
  const auto& profile = std::get<Profile>(scenario.system.arrivals);
  const double confidence = scenario.run.confidence;
  std::vector<IntervalRow> rows = blank_intervals(scenario.system, Status::feasible);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    Row& row = rows[i].row;
    if (has_arrivals(profile, i)) row.status = status(experiment, candidate, scenario.constraints, confidence, i);
    row.metrics = estimates(experiment, candidate, scenario.system, metrics, confidence, i);
  }
  return rows;
}

std::vector<IntervalRow> interval_rows(ResultBase& result, Oracle& oracle, const Experiment& experiment,
                                       CandidateId candidate, const Scenario& scenario,
                                       std::span<const Metric> metrics) {
  if (!std::holds_alternative<Profile>(scenario.system.arrivals) || experiment.fault(candidate)) return {};
  warn_of_uneven_days(result, scenario.system);
  if (!reports_intervals(scenario.system)) {
    warn(result, fmt::format("the figures of each interval are left out, as there are more than {}; fold the profile, "
                             "or use a longer interval",
                             most_reported_intervals));
    return {};
  }
  if (slices_every_metric(scenario.system)) return read_intervals(experiment, candidate, scenario, metrics);

  Request sliced{.metrics = {metrics.begin(), metrics.end()}, .by_interval = true};
  std::erase_if(sliced.metrics, [&](const Metric& metric) {
    return is_percentile(metric.kind) && std::ranges::count(scenario.constraints, metric, &Constraint::metric) == 0;
  });
  const Count before = oracle.customers();
  const auto again = run_alone(oracle, sliced, scenario.system, experiment.reached(candidate));
  result.customers += oracle.customers() - before;
  if (oracle.interrupted()) {
    result.interrupted = true;
    warn(result, "interrupted: the figures of each interval are left out");
    return {};
  }
  return read_intervals(*again, 0, scenario, sliced.metrics);
}

void warn_of_uneven_days(ResultBase& result, const System& system) {
  const auto* profile = std::get_if<Profile>(&system.arrivals);
  if (profile == nullptr || profile->volume_cv > 0) return;
  const double measured = profile->measured_volume_cv.value_or(0);
  if (measured <= 0) return;
  warn(result, fmt::format("the days in the file differ more than Poisson arrivals would: their volume has a cv of "
                           "{0:.3g}. These figures take every day to be an average one, which flatters them; set "
                           "arrivals.volume_cv to {0:.3g}",
                           measured));
}

}  // namespace nstar::core
