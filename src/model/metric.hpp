// The metrics, each declared once. Constraints, outputs and help read these declarations.
#pragma once

#include <compare>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/system.hpp"

namespace nstar::core {

/// In the order in which results list them.
enum class MetricKind {
  cost_rate,
  cost_holding,
  cost_startup,
  cost_server,
  cost_running,
  cost_loss,
  cost_abandon,
  mean_in_system,
  sd_in_system,
  mean_in_queue,
  mean_in_orbit,
  mean_busy,
  utilization,
  on_fraction,
  full_fraction,
  throughput,
  startup_rate,
  retry_rate,
  mean_wait,
  sd_wait,
  wait_probability,
  wait_percentile,
  mean_sojourn,
  sojourn_percentile,
  service_level,
  loss_probability,
  abandon_probability,
  attempt_service_level,
  attempt_abandon_probability,
  mean_busy_period,
  cv_busy_period,
  mean_cycle,
  cv_cycle,
  mean_idle_period,
  // Not for users: P(wait <= x) and P(sojourn <= x) over served customers, the linear form of a percentile limit.
  wait_at_most,
  sojourn_at_most,
};

struct Metric {
  MetricKind kind = MetricKind::cost_rate;
  /// The percent of a percentile (99.9), the `within` of a service level, the x of an at-most; otherwise 0.
  double parameter = 0;

  auto operator<=>(const Metric&) const = default;
};

enum class Dimension { cost_per_time, customers, servers, share, rate, time, ratio };

/// Which way a planner wants a metric to move.
enum class Preference { lower, higher, neither };

struct MetricInfo {
  MetricKind kind;
  std::string_view name;  // a percentile's is its prefix, "wait_p"
  std::string_view label;
  Dimension dimension;
  Preference preference;
};

/// The metrics that users can name.
std::span<const MetricInfo> metric_table();
const MetricInfo& info(MetricKind kind);

/// "mean_wait", "wait_p99.9".
std::string name(const Metric& metric);

/// "Mean wait", "Wait, percentile 99.9".
std::string label(const Metric& metric);

/// Reads a lower-case name. A service level comes back with a `within` of 0.
std::optional<Metric> parse_metric(std::string_view text);

/// Whether the system has what the metric measures: an orbit for `mean_in_orbit`, say.
bool applies(const System& system, MetricKind kind);

/// Whether it counts each retry as a new call. Where nobody retries it equals its plain twin.
bool is_by_attempt(MetricKind kind);

/// Every metric, with the usual percentiles, and the service levels if `within` is given.
std::vector<Metric> all_metrics(std::optional<double> within);

/// A value with its confidence interval. An exact one has low = value = high.
struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;
};

using Metrics = std::map<Metric, Estimate>;

}  // namespace nstar::core
