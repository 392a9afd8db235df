// One staffing on trial: the piece that the searches of a plan share.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "oracle/precision.hpp"
#include "study/options.hpp"

namespace nstar::core {

/// What the trials of one scenario share. They all see the same random numbers.
struct PlanBench {
  PlanBench(const Scenario& planned, const StudyOptions& options);

  /// How far a trial runs at most while the search goes on.
  [[nodiscard]] Count depth() const;
  [[nodiscard]] bool interrupted() const { return oracle->interrupted() || solver->interrupted(); }

  const Scenario& scenario;
  /// For the method that the user chose.
  std::unique_ptr<Oracle> oracle;
  /// Asked first: no simulation can settle a count that clears its limit by a hair.
  std::unique_ptr<Oracle> solver;
  std::vector<Metric> metrics;
  PrecisionGoal goal;
  /// The constraints that more servers help to meet. Others, such as a floor on utilization, cannot guide a search.
  std::vector<Constraint> needs;
};

/// Has an experiment to itself, so that its tallies go when it does.
class StaffingTrial {
 public:
  /// The system may be invalid or unstable, and then it misses every constraint.
  StaffingTrial(const PlanBench& bench, System system);

  [[nodiscard]] const System& system() const { return system_; }
  [[nodiscard]] Experiment& experiment() const { return *experiment_; }
  [[nodiscard]] bool has_fault() const { return is_invalid_ || experiment_->fault(0); }
  [[nodiscard]] bool is_solved() const { return is_solved_; }

  /// How far to run a trial that is to stand beside this one. That may need simulating even if this one is solved.
  [[nodiscard]] Count depth_for_others() const;

  /// Runs until it has had `depth` customers.
  void run(Count depth);

  /// Lengthens the run until `is_enough`, or until it has had `depth` customers.
  void run(Count depth, const std::function<bool()>& is_enough);

  /// Runs until it is clear whether the constraints are met, or until `depth`.
  void run_until_clear(Count depth, std::span<const Constraint> constraints);

  /// At the scenario's confidence.
  [[nodiscard]] Status status(std::span<const Constraint> constraints, Slice slice = {}) const;

  /// At a confidence so high that many early looks add little to the risk.
  [[nodiscard]] Status early_status(std::span<const Constraint> constraints, Slice slice = {}) const;

  /// Whether running on is of no use: the early status is decided, or the intervals are within their margins.
  [[nodiscard]] bool is_clear(std::span<const Constraint> constraints, Slice slice = {}) const;

  /// How far the estimate, moved so many standard errors to the bad side, is past the limit, as a share of the limit.
  /// Infinite if it cannot be estimated, and minus infinity if nobody came.
  [[nodiscard]] double excess(const Constraint& constraint, Slice slice = {}, double standard_errors = 0) const;
  [[nodiscard]] double worst_excess(std::span<const Constraint> constraints, Slice slice = {},
                                    double standard_errors = 0) const;

  /// Whether more servers would change nothing that the needs depend on.
  [[nodiscard]] bool is_saturated(Slice slice = {}) const;

  /// Of the whole run, against all the scenario's constraints.
  [[nodiscard]] Row row() const;

  /// 0 if it could not be estimated.
  [[nodiscard]] double value_of(MetricKind kind, Slice slice = {}) const;

 private:
  bool solve(const Request& request);

  const PlanBench* bench_;
  System system_;
  bool is_invalid_;
  bool is_solved_ = false;
  std::unique_ptr<Experiment> experiment_;
};

/// Whether the limit allows no miss at all, although a crowd of any size can gather. No number of servers meets it,
/// which no run could show.
bool is_out_of_reach(const Constraint& constraint, const System& system);

/// The offered load of the busiest interval, or of steady arrivals.
double peak_load(const System& system);

/// The factor by which the arrivals of a trial that meets its constraints can grow before an estimate crosses its
/// limit, in any of the slices. Nullopt if a hundredfold growth breaks nothing, or the run is interrupted.
std::optional<double> find_headroom(const PlanBench& bench, const StaffingTrial& planned,
                                    std::span<const Slice> slices);

}  // namespace nstar::core
