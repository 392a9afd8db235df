// How do traffic, servers and waits move through a log or a profile?
#include <algorithm>

#include "model/load.hpp"
#include "model/periods.hpp"
#include "oracle/forecast.hpp"
#include "study/common.hpp"
#include "study/optimize.hpp"

namespace nstar::core {
namespace {

/// A fortnight by the hour, and about as many as a chart can tell apart.
constexpr std::size_t most_stretches = 336;

/// The same profile with runs of intervals as its periods.
Profile in_runs_of_intervals(Profile profile) {
  const std::size_t intervals = profile.rates.size();
  const std::size_t each = (intervals + most_stretches - 1) / most_stretches;
  Periods periods{.go_on = false};
  for (std::size_t first = 0; first < intervals + each; first += each) {
    periods.first_rows.push_back(std::min(first, intervals));
    periods.edges.push_back(profile.interval * static_cast<double>(periods.first_rows.back()));
  }
  profile.periods = std::make_shared<const Periods>(std::move(periods));
  return profile;
}

/// Few enough for each to hold several customers, and a whole number in each period.
std::size_t stretches_in(const Trace& trace) {
  constexpr std::size_t customers_each = 10;
  const std::size_t count = std::clamp<std::size_t>(trace.gaps->size() / customers_each, 1, most_stretches);
  const std::size_t periods = trace.periods ? trace.periods->size() : 1;
  return count >= periods ? count - count % periods : count;
}

}  // namespace

std::vector<Stretch> stretches_of(Scenario scenario, const StudyOptions& options) {
  System& system = scenario.system;
  if (!is_finite_run(system)) return {};
  if (const auto* trace = std::get_if<Trace>(&system.arrivals)) {
    system.arrivals = in_equal_periods(*trace, stretches_in(*trace));
  } else {
    system.arrivals = in_runs_of_intervals(std::get<Profile>(system.arrivals));
  }
  // The running cost at a price of 1 is the mean number of servers that are not off.
  const Metric servers_on{MetricKind::cost_running};
  const bool has_count = system.servers != unlimited || (system.policy && switches_singly(*system.policy));
  Scenario counting = scenario;
  counting.system.cost = {.running = has_count ? 1.0 : 0.0};
  const Metric busy{MetricKind::mean_busy};
  std::vector<Metric> metrics = metric_union({metrics_of(scenario.constraints), {{MetricKind::mean_wait}}});
  std::erase_if(metrics, [](const Metric& metric) { return info(metric.kind).dimension == Dimension::cost_per_time; });

  // No solver reports on periods.
  const auto oracle = make_oracle(scenario, {.metrics = {}, .resources = options.resources});
  const auto experiment = run_alone(*oracle, {metric_union({metrics, {servers_on, busy}})}, counting.system, 1);
  if (experiment->fault(0) || oracle->interrupted()) return {};
  std::vector<Stretch> stretches;
  for (std::size_t k = 0; k < period_count(system); ++k) {
    const auto measure = [&](const Metric& metric) { return measure_in_period(*experiment, 0, metric, k); };
    const double start = period_start(system, k);
    const double end = period_start(system, k + 1);
    stretches.push_back({start,
                         end,
                         arrivals_in_period(system, k) / (end - start),
                         measure(has_count ? servers_on : busy).value_or(0).value,
                         {{}, Status::undecided, estimates(measure, system, metrics, scenario.run.confidence)}});
  }
  return stretches;
}

}  // namespace nstar::core
