#include "study/common.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "model/capacity.hpp"
#include "model/days.hpp"
#include "model/forecast_warnings.hpp"
#include "model/rota.hpp"
#include "model/scenario_metrics.hpp"
#include "model/validity.hpp"
#include "oracle/exact.hpp"
#include "stats/traits.hpp"
#include "study/periods.hpp"

namespace nstar::core {
namespace {

/// A service level that is named without its `within` takes the one of the scenario's constraint.
std::vector<Metric> named_metrics(const Scenario& scenario, const StudyOptions& options) {
  std::vector<Metric> metrics = options.metrics;
  for (Metric& metric : metrics) {
    if (!is_service_level(metric.kind) || metric.parameter > 0) continue;
    const auto within = service_level_within(scenario, metric.customer_class);
    if (!within) {
      refuse("constraints", fmt::format("{} needs a time to measure waits against; give it in a constraint, such as "
                                        "`service_level: {{min: 80%, within: 20}}`",
                                        name(metric)));
    }
    metric.parameter = *within;
  }
  return metrics;
}

/// With the metrics that decide a run's length or its status.
std::vector<Metric> with_required(const std::vector<Metric>& wanted, const Scenario& scenario,
                                  const StudyOptions& options) {
  std::vector<Metric> metrics = metric_union({wanted, precision_goal(scenario, options).relative});
  for (const Constraint& constraint : scenario.constraints) {
    // Results go by name, so a service level can be reported for one `within` only: its constraint's.
    std::erase_if(metrics, [&](const Metric& metric) { return name(metric) == name(constraint.metric); });
    metrics.push_back(constraint.metric);
  }
  return metric_union({metrics});
}

/// The first upper limit on a percentile of the wait, of all and of each class, where that is counted exactly.
WaitLimits wait_limits_of(const Scenario& scenario) {
  WaitLimits limits;
  for (const Constraint& one : counts_late_waits(scenario.system) ? scenario.constraints : std::vector<Constraint>{}) {
    if (one.is_max() && one.metric.kind == MetricKind::wait_percentile)
      limits.emplace(one.metric.customer_class, one.limit);
  }
  return limits;
}

}  // namespace

std::unique_ptr<Oracle> make_oracle(const Scenario& scenario, const StudyOptions& options) {
  if (options.method == Method::simulate)
    return make_simulation_oracle(scenario.run, options.resources, wait_limits_of(scenario));
  if (options.method == Method::steady) return make_erlang_oracle(metrics_of(scenario.constraints), options.resources);
  return make_exact_oracle(metrics_of(scenario.constraints), options.resources);
}

std::vector<Metric> row_metrics(const Scenario& scenario, const StudyOptions& options) {
  if (options.all_metrics) return full_metrics(scenario, options);
  std::vector<Metric> metrics;
  if (options.metrics.empty()) {
    metrics = {{MetricKind::mean_wait}, {MetricKind::mean_cycle}, {MetricKind::startup_rate}};
    const System& system = scenario.system;
    if (has_slowdown(system) || system.batch || system.breakdowns) metrics.push_back({MetricKind::mean_sojourn});
    if (system.batch) metrics.push_back({MetricKind::mean_batch});
    for (const CustomerClass& kind : system.classes)
      metrics.push_back(Metric{MetricKind::mean_wait}.of_class(kind.name));
    if (has_autoscaler(scenario.system)) metrics.push_back({MetricKind::interrupt_probability});
    for (const MetricInfo& metric : metric_table()) {
      if (metric.dimension == Dimension::cost_per_time) metrics.push_back({metric.kind});
    }
  }
  return with_required(metrics, scenario, options);
}

std::vector<Metric> full_metrics(const Scenario& scenario, const StudyOptions& options) {
  std::vector<Metric> metrics = all_metrics_of(scenario);
  // Where nobody retries, the metrics by attempt only repeat others, so they are reported only when asked for by name.
  if (!scenario.system.retrial && !options.beside_retrials) {
    std::erase_if(metrics, [](const Metric& metric) { return is_by_attempt(metric.kind); });
  }
  // And so does the time in queue where nobody abandons.
  if (!has_patience(scenario.system) && !options.beside_patience)
    std::erase_if(metrics, [](const Metric& metric) { return metric.kind == MetricKind::mean_time_in_queue; });
  return with_required(metrics, scenario, options);
}

PrecisionGoal precision_goal(const Scenario& scenario, const StudyOptions& options) {
  PrecisionGoal goal{named_metrics(scenario, options), scenario.constraints, scenario.run};
  goal.relative.insert(goal.relative.end(), {{MetricKind::cost_rate}, {MetricKind::mean_in_system}});
  return goal;
}

std::vector<Metric> take_slow_metrics(std::vector<Metric>& metrics, const PrecisionGoal& goal) {
  if (goal.run.customers) return {};
  const auto is_needed = [&](const Metric& metric) {
    return info(metric.kind).needs != MetricInfo::Needs::events || std::ranges::count(goal.relative, metric) > 0 ||
           std::ranges::count(goal.constraints, metric, &Constraint::metric) > 0;
  };
  const auto first_slow = std::stable_partition(metrics.begin(), metrics.end(), is_needed);
  std::vector<Metric> slow(first_slow, metrics.end());
  metrics.erase(first_slow, metrics.end());
  return slow;
}

void require_complete(const Scenario& scenario) {
  if (scenario.left_out.empty()) {
    // Reading lets such a fault pass where a search could mend it.
    if (has_autoscaler(scenario.system) && scenario.gives_servers) require_no_fault(find_invalid(scenario.system));
    return;
  }
  const std::string& path = scenario.left_out.front();
  refuse("search." + path,
         fmt::format("{0} is searched but has no value; give it one in the file or with --set {0}=VALUE, "
                     "or run `nstar optimize`",
                     path));
}

void require_limits_over_run(const Scenario& scenario, std::string_view command) {
  const auto* profile = std::get_if<Profile>(&scenario.system.arrivals);
  for (const Constraint& constraint : profile != nullptr ? scenario.constraints : std::vector<Constraint>{}) {
    const Constraint::Over over = constraint.over.value_or(Constraint::Over::run);
    if (over == Constraint::Over::run || (over == Constraint::Over::day && days_of(*profile).size() == 1)) continue;
    const std::string path = fmt::format("constraints.{}.over", name(constraint.metric));
    throw NotSupported(path, fmt::format("{} cannot hold a limit over each {}; remove {}, or "
                                         "use plan, evaluate or compare",
                                         command, name(over), path));
  }
}

void require_no_fault(const std::optional<Fault>& fault) {
  if (fault) throw ScenarioError(*fault);
}

StudyOptions counting_from(Count customers_before, StudyOptions options) {
  if (auto& progress = options.resources.progress)
    progress = [show = progress, customers_before](Count customers) { show(customers_before + customers); };
  return options;
}

ResultBase result_base(const Scenario& scenario, const StudyOptions& options, const Oracle& oracle,
                       bool precision_met) {
  const bool interrupted = oracle.interrupted();
  ResultBase result{scenario, {}, options.method, oracle.customers(), precision_met && !interrupted, interrupted};
  if (interrupted) {
    warn(result, "interrupted: these figures come from the part of the run that was done");
  } else if (!precision_met && !scenario.run.customers) {
    warn(result, fmt::format("run.max_customers ({}) was reached before the intervals were within the precision of "
                             "{:g}%; raise it, or ask for less with run.precision",
                             scenario.run.max_customers, 100 * scenario.run.precision));
  }
  warn_of_period_data(result);
  warn_of_sample(result);
  warn_of_long_lull(result);
  warn_of_hours(result);
  return result;
}

void warn_of_hours(ResultBase& result) {
  const Scenario& scenario = result.scenario;
  if (!find_invalid_rota(scenario.system)) add_warnings(result, rota_warnings(scenario.system, !scenario.transient));
  add_warnings(result, forecast_warnings(scenario));
}

void warn_of_long_lull(ResultBase& result) {
  constexpr std::size_t fewest_rows = 20;  // in a shorter log, one gap can dominate by chance
  const auto* trace = std::get_if<Trace>(&result.scenario.system.arrivals);
  if (trace == nullptr || trace->gaps->size() < fewest_rows) return;
  const std::vector<double>& gaps = *trace->gaps;
  const auto longest = std::ranges::max_element(gaps);
  const double share = *longest / trace->gaps.sum();
  if (share < 0.9) return;
  warn(result,
       fmt::format("one gap, after arrival {} of {}, is {:.0f}% of the log's length and dilutes every figure per "
                   "time; check the log for a stray time",
                   longest - gaps.begin(), gaps.size(), std::floor(100 * share)));
}

void warn(ResultBase& result, std::string warning) {
  if (std::ranges::count(result.warnings, warning) == 0) result.warnings.push_back(std::move(warning));
}

std::vector<std::string> warnings_about(const Experiment& experiment, CandidateId candidate,
                                        std::span<const Constraint> constraints) {
  constexpr double notable_share = 0.01;
  std::vector<std::string> warnings = experiment.warnings(candidate);
  // An average over served customers improves when others are turned away or give up.
  const auto met = std::ranges::find_if(constraints, [&](const Constraint& constraint) {
    const MetricInfo& metric = info(constraint.metric.kind);
    if (!constraint.is_max() || metric.over != MetricInfo::Over::served || metric.is_spread) return false;
    const auto measured = experiment.measure(candidate, constraint.metric, {});
    return measured && constraint.excess(measured->value) <= 0;
  });
  const auto is_constrained = [&](MetricKind kind) {
    return std::ranges::any_of(constraints, [&](const Constraint& one) {
      return one.metric.kind == kind && one.metric.customer_class == met->metric.customer_class;
    });
  };
  if (met == constraints.end() || is_constrained(MetricKind::service_level)) return warnings;
  for (const Metric& of_all : metrics_for_warnings()) {
    const Metric metric = of_all.of_class(met->metric.customer_class);
    const auto dropped = experiment.measure(candidate, metric, {});
    if (!dropped || dropped->value < notable_share || is_constrained(metric.kind)) continue;
    warnings.push_back(
        fmt::format("the limit on {} counts served customers only, and it is met while {:.1f}% of customers "
                    "{}; constrain {} or service_level as well",
                    name(met->metric), 100 * dropped->value,
                    metric.kind == MetricKind::loss_probability ? "are lost" : "abandon", name(metric)));
  }
  return warnings;
}

void warn_of_missing_metrics(ResultBase& result, const StudyOptions& options, std::span<const Row> rows) {
  if (result.interrupted) return;
  for (const Metric& metric : named_metrics(result.scenario, options)) {
    if (std::any_of(rows.begin(), rows.end(), [&](const Row& row) { return row.metrics.contains(metric); })) continue;
    const char* const reason = options.method != Method::simulate
                                   ? "is infinite, or the exact solver does not give it; try --method simulate"
                                   : "is infinite or could not be estimated";
    warn(result, fmt::format("{} is left out: it {}", name(metric),
                             applies(result.scenario.system, metric) ? reason : "does not apply to this system"));
  }
}

}  // namespace nstar::core
