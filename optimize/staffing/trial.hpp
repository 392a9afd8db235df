// The problem of staffing, and one staffing on trial. The searches for steady load and for a day share these.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "oracle/precision.hpp"

namespace nstar::core::staffing {

/// The constraints that more servers help to meet. Others, such as a floor on utilization, cannot guide a search.
std::vector<Constraint> needs_of(const Scenario& scenario);

/// Which of a problem's constraints a staffing is held to.
enum class Held { to_needs, to_all };

/// To find the fewest servers that meet the scenario's constraints. All its trials see the same random numbers.
struct StaffingProblem {
  const Scenario& scenario;
  /// For the method that the user chose.
  Oracle& oracle;
  /// Asked first, since no simulation can settle a count that barely clears its limit. It may throw NotSupported.
  Oracle& solver;
  /// To report. They must include the goal's, and those that is_saturated reads.
  std::vector<Metric> metrics;
  PrecisionGoal goal;
  std::vector<Constraint> needs = needs_of(scenario);
  /// The same staffing must also solve these, which have the same intervals.
  std::span<const StaffingProblem> robust = {};

  [[nodiscard]] std::span<const Constraint> constraints(Held held) const {
    return held == Held::to_needs ? needs : scenario.constraints;
  }
  /// Whether it, or a robust variant, has a need over this span.
  [[nodiscard]] bool has_needs(Constraint::Over over) const;
  [[nodiscard]] StaffingProblem without_robust() const { return {scenario, oracle, solver, metrics, goal}; }
  /// The most customers that a trial gets while the search goes on.
  [[nodiscard]] Count trial_length() const;
  [[nodiscard]] bool interrupted() const { return oracle.interrupted() || solver.interrupted(); }
};

/// What a staffing must show: nothing, estimates inside the limits, or confidence bounds inside them.
enum class Proof { none, estimates, bounds };

/// Has an experiment to itself, so that its tallies go when it does. The same staffing runs beside it under each robust
/// variant. Whatever takes a `Held` is about them all, and the rest about the scenario's own system.
class StaffingTrial {
 public:
  /// The system may be invalid or unstable, and then it misses every constraint.
  StaffingTrial(const StaffingProblem& problem, System system);

  [[nodiscard]] const System& system() const { return system_; }
  [[nodiscard]] Experiment& experiment() const { return *experiment_; }
  [[nodiscard]] bool has_fault() const { return is_invalid_ || experiment_->fault(0); }
  [[nodiscard]] bool is_solved() const { return is_solved_; }
  [[nodiscard]] std::span<const StaffingTrial> under_variants() const { return variants_; }

  /// How far to run a trial that is to stand beside this one, and decides nothing. That may need simulating even if
  /// this one is solved.
  [[nodiscard]] Count length_for_others() const;

  /// Runs until it has had `length` customers.
  void run(Count length);

  /// Lengthens the run until `is_enough`, or until it has had `length` customers.
  void run(Count length, const std::function<bool()>& is_enough);

  /// Under a profile, a slice is held only to the limits over its own span.
  [[nodiscard]] Constraint::Over span_of(Slice slice) const;
  [[nodiscard]] std::vector<Constraint> limits(Held held, Slice slice) const;

  /// The scenario's own need with the largest excess, other than one on `but`.
  [[nodiscard]] std::optional<Constraint> tightest(Slice slice, std::optional<MetricKind> but = {}) const;

  /// At the scenario's confidence.
  [[nodiscard]] Status status(Held held, Slice slice = {}) const;
  [[nodiscard]] Status status(const Constraint& constraint, Slice slice = {}) const;

  /// At a confidence so high that many early looks add little to the risk.
  [[nodiscard]] Status early_status(Held held, Slice slice = {}) const;

  /// Whether running on is of no use: the early status is decided, or the intervals are within their margins or
  /// show that there is none.
  [[nodiscard]] bool is_clear(Held held, Slice slice = {}) const;

  /// How far the estimate, moved so many standard errors to the bad side, is past the limit, as a share of the limit.
  /// Infinite if it cannot be estimated, and minus infinity if nobody came. With periods, it is the bound over those to
  /// come.
  [[nodiscard]] double excess(const Constraint& constraint, Slice slice = {}, double standard_errors = 0) const;
  [[nodiscard]] double worst_excess(Held held, Slice slice = {}, double standard_errors = 0) const;

  /// Whether more servers would change nothing that the needs depend on.
  [[nodiscard]] bool is_saturated(Slice slice = {}) const;

  /// That of the experiment, for the tightest need; from 1 to the most that a trial may count on.
  [[nodiscard]] double gain_of_controls(Slice slice = {}) const;

  /// The figures of the whole run, and its status against all the scenario's constraints.
  [[nodiscard]] Row row() const;

  /// 0 if it could not be estimated.
  [[nodiscard]] double value_of(const Metric& metric, Slice slice = {}) const;
  [[nodiscard]] double value_of(MetricKind kind, Slice slice = {}) const { return value_of(Metric{kind}, slice); }

 private:
  bool solve(const Request& request);
  [[nodiscard]] Status own_status(std::span<const Constraint> constraints, double confidence, Slice slice) const;
  [[nodiscard]] Status status_at(Held held, double confidence, Slice slice) const;
  [[nodiscard]] double early_confidence() const;
  /// Of the run that lags among those that can go on; nullopt if none can.
  [[nodiscard]] std::optional<Count> least_reached() const;

  const StaffingProblem* problem_;
  System system_;
  bool is_invalid_;
  bool is_solved_ = false;
  std::unique_ptr<Experiment> experiment_;
  std::vector<StaffingTrial> variants_;
};

/// Whether the limit allows no miss at all, although a crowd of any size can gather. No number of servers meets it,
/// which no run could show.
bool is_out_of_reach(const Constraint& constraint, const System& system);

/// The offered load of the busiest interval, or of steady arrivals.
double peak_load(const System& system);

/// The full servers that the same work would keep busy. It fits a count.
double peak_servers(const System& system);

/// So many servers, and well above `least`, that next to nobody waits or is slowed by another customer.
double ample_servers(const System& system, Count least);

}  // namespace nstar::core::staffing
