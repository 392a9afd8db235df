// What a metric's declaration can say. The declarations are in metrics.def, and everything else reads them by info().
#pragma once

#include <compare>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "model/system.hpp"

namespace nstar::core {

/// The order is that of output, and has no other meaning.
enum class MetricKind {
#define METRIC(kind, ...) kind,
#include "model/metrics.def"
#undef METRIC
};

struct Metric {
  MetricKind kind = MetricKind::cost_rate;
  /// MetricInfo::parameter says what this is. It is 0 if there is none.
  double parameter = 0;
  /// For a service level: those who abandon within this time are left out of it.
  double quick_abandon = 0;
  /// Empty for all customers.
  std::string customer_class = {};

  bool operator==(const Metric&) const = default;
  /// Those of all customers come first.
  auto operator<=>(const Metric& other) const {
    return std::tie(customer_class, kind, parameter, quick_abandon) <=>
           std::tie(other.customer_class, other.kind, other.parameter, other.quick_abandon);
  }

  /// Another metric of the same customers.
  [[nodiscard]] Metric sibling(MetricKind other, double its_parameter = 0) const {
    return {other, its_parameter, 0, customer_class};
  }
  [[nodiscard]] Metric of_class(std::string_view name) const {
    return {kind, parameter, quick_abandon, std::string(name)};
  }
};

enum class Dimension { cost_per_time, customers, servers, share, rate, time, ratio };

/// Which way a planner wants a metric to move.
enum class Preference { lower, higher, neither };

/// The defaults are safe: a metric that says no more than it must is run on the event engine and is never mixed.
struct MetricInfo {
  enum class Takes {
    nothing,
    percent,  // a percentile, whose name ends in it: the kind wait_percentile is written wait_p99.9
    within,   // a service level, which counts the waits up to this time
    limit,    // the x of P(X <= x), the form in which a limit on a percentile is tested; users cannot name these
  };

  /// What is averaged over. `arrivals` counts each customer once, and `attempts` counts each retry as a new call.
  /// `admitted` leaves out those who are lost.
  enum class Over { other, time, arrivals, admitted, served, attempts, cycles };

  /// What a simulation must record. The lanes can give all but the first.
  enum class Needs {
    events,        // sums that only the event engine keeps
    totals,        // sums that every run keeps, or that are 0 wherever the lanes run
    running_cost,  // totals, and details too if a policy switches servers whose running has a price
    details,       // sums that the lanes keep only on request, as they take time
    waits,         // details, and the histogram of waits
    sojourns,      // details, and the histogram of times in system
  };

  /// What a system must have for the metric to be reported. Without limited servers or slots it has no value; without
  /// any of the others it is 0.
  enum class With {
    anything,
    limited_servers,
    limited_slots,
    limited_room,
    patience,
    retrial,
    policy,
    autoscaler,
    chain,
    batches,
    batch_price,
    breakdowns
  };

  MetricKind kind;
  std::string_view name;  // a percentile's is its prefix, "wait_p"
  std::string_view label;
  Dimension dimension;
  Preference preference;
  Takes parameter = Takes::nothing;
  Over over = Over::other;
  /// A standard deviation or a cv, which is not itself an average.
  bool is_spread = false;
  Needs needs = Needs::events;
  With applies_with = With::anything;
  /// Whether it describes the state at one instant, so that a transient run can give it.
  bool is_state = false;
  /// Whether it is a term of cost_rate.
  bool is_cost_part = false;
  /// Whether more servers raise it, although lower is better.
  bool rises_with_servers = false;
  /// Whether a class has a part of its own in this average over time.
  bool splits_by_class = false;
  /// Whether it is reported only when it is asked for by name.
  bool is_on_request = false;
  /// For a percentile of X, the metric P(X <= x).
  std::optional<MetricKind> at_most = {};
};

/// The metrics that users can name.
std::span<const MetricInfo> metric_table();
const MetricInfo& info(MetricKind kind);

/// "mean_wait", "wait_p99.9", "gold.mean_wait".
std::string name(const Metric& metric);

/// "Mean wait", "Wait, percentile 99.9", "Mean wait (gold)".
std::string label(const Metric& metric);

/// Reads a lower-case name. A service level comes back with a `within` of 0.
std::optional<Metric> parse_metric(std::string_view text);

/// Whether the system has what the metric measures: an orbit for `mean_in_orbit`, say.
bool applies(const System& system, MetricKind kind);

/// The same, where a metric of a class also needs that class.
bool applies(const System& system, const Metric& metric);

/// Whether each class has a value of its own.
bool goes_by_class(MetricKind kind);

/// With its class spelt as the system has it. Throws ScenarioError, blaming the path, if there is no such class.
Metric as_spelt_in(const System& system, Metric metric, std::string_view path);

/// Whether a simulation needs no more than its totals to give the metric.
bool needs_only_totals(const System& system, MetricKind kind);

inline bool is_percentile(MetricKind kind) { return info(kind).parameter == MetricInfo::Takes::percent; }
inline bool is_service_level(MetricKind kind) { return info(kind).parameter == MetricInfo::Takes::within; }

/// The name as help shows it: "mean_wait", "wait_pNN".
inline std::string name_pattern(const MetricInfo& metric) {
  return std::string(metric.name) + (is_percentile(metric.kind) ? "NN" : "");
}

/// Where nobody retries, such a metric equals the one that counts customers.
inline bool is_by_attempt(MetricKind kind) { return info(kind).over == MetricInfo::Over::attempts; }

/// cost_rate, from a function that gives the value of each of its parts. A class has no part in the servers' cost.
template <class Value>
Value sum_of_cost_parts(const auto& value_of, bool is_of_class = false) {
  Value total = 0;
  for (const MetricInfo& metric : metric_table()) {
    if (metric.is_cost_part && (metric.splits_by_class || !is_of_class)) total = total + value_of(metric.kind);
  }
  return total;
}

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
