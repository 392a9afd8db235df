// What a search found, and why.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/scenario.hpp"

namespace nstar::core {

/// Over which settings the promise holds: all that the search allows, those near the answer, or none.
enum class Guarantee { global, local, none };

inline std::string_view name(Guarantee guarantee) {
  if (guarantee == Guarantee::global) return "global";
  return guarantee == Guarantee::local ? "local" : "none";
}

/// How the best setting, or else the closest, stands against one constraint.
struct ConstraintReport {
  Constraint constraint;
  /// The variant of `robust` under which it must hold; empty for the scenario itself.
  std::string variant;
  /// Nullopt if the metric could not be estimated.
  std::optional<Estimate> value;
  /// How far the value is inside the limit, in the metric's unit. Negative if it misses.
  double slack = 0;
  /// Whether a cheaper setting was turned down because of this constraint.
  bool binds = false;
  /// The limit with 10% more slack; for a share above one half, 10% more of what is left to 1.
  double relaxed_limit = 0;
  /// What the relaxed limit would save, in cost per time, and with which setting. Nullopt if nothing.
  std::optional<Estimate> relaxed_saving;
  Settings relaxed_settings;
};

/// The values of one field that the search covered.
struct SearchedRange {
  std::string path;
  double min = 0;
  double max = 0;
  bool continuous = false;
  bool automatic = false;
  /// Only for a field of an autoscaler or a schedule that is not a count of servers: all that could be tried.
  std::vector<double> steps{};
};

/// A period, under the setting that a search chose without it.
struct HeldOut {
  std::size_t period = 0;
  Settings settings;
  /// Whether this period alone met every limit.
  bool met = false;
  /// The limit that it came nearest to breaking, or broke by the most, and its value there.
  Constraint tightest;
  double value = 0;
};

/// A test of the whole method on periods that it has not seen.
struct Holdout {
  /// Those with arrivals, in order.
  std::vector<HeldOut> periods;
  /// The index of the worst among them.
  std::size_t worst = 0;

  [[nodiscard]] std::size_t met() const {
    return static_cast<std::size_t>(std::ranges::count(periods, true, &HeldOut::met));
  }
};

struct Findings {
  /// Null if no setting was found to meet the constraints.
  std::optional<Row> best;
  /// Only when there is no best: the setting that misses its constraints by the least.
  std::optional<Row> closest;
  /// Today's setting; nullopt if the scenario leaves a searched field out. It has no metrics if it is unstable.
  std::optional<Row> baseline;
  Guarantee guarantee = Guarantee::none;
  /// Why the guarantee is not global, as a clause: "the range of policy.N is automatic".
  std::string guarantee_reason;
  /// One for each of the scenario's constraints, and then for those of each variant in `robust`. Empty if there is
  /// neither a best nor a closest.
  std::vector<ConstraintReport> constraints;
  /// Only with a best setting, a constraint, and at least two periods with arrivals.
  std::optional<Holdout> holdout;

  std::vector<SearchedRange> ranges;
  /// Every valid setting tried, in the order of their values, with the figures of the search. Those that were ruled
  /// out early ran less, and have wider intervals.
  std::vector<Row> candidates;
  /// The next three hold indices into `candidates`. The frontier is in order of cost: those that no other beats on
  /// both cost and `frontier_metric`.
  std::vector<std::size_t> frontier;
  /// The others that are not known to break a constraint, in order of cost.
  std::vector<std::size_t> runners_up;
  /// Those others that meet the constraints and cost within the tolerance of the best, in order of cost.
  std::vector<std::size_t> as_good;
  Metric frontier_metric{MetricKind::mean_wait};

  [[nodiscard]] const std::optional<Row>& answer() const { return best ? best : closest; }

  /// Sets the value and slack of the scenario's own constraints from the metrics of the answer.
  void update_slack() {
    if (const std::optional<Row>& row = answer()) update_slack("", row->metrics);
  }

  void update_slack(const std::string& variant, const Metrics& metrics) {
    for (ConstraintReport& report : constraints) {
      if (report.variant != variant || !metrics.contains(report.constraint.metric)) continue;
      report.value = metrics.at(report.constraint.metric);
      report.slack = report.constraint.slack(report.value->value);
    }
  }
};

struct Choice {
  /// Its figures are those of the search, which favour whatever won.
  Findings findings;
  std::vector<std::string> warnings;
};

}  // namespace nstar::core
