// Running an experiment until its intervals are narrow enough, and reading it out.
#pragma once

#include <span>
#include <vector>

#include "oracle/oracle.hpp"

namespace nstar::core {

/// When a candidate has run long enough.
struct PrecisionGoal {
  /// Each half-width must be within `run.precision` of the value...
  std::vector<Metric> relative;
  /// ...and each of these within the constraint's margin, unless the limit is too far away to matter.
  std::vector<Constraint> constraints;
  RunSettings run;
  /// The goal holds for each of this many slices; with 0, for the whole run.
  std::size_t slices = 0;
  /// The distance to the Gaussian limit, if there is one, must be within `run.precision` on its scale of 0 to 1.
  bool gaussian_distance = false;
};

/// By how many times the run must grow to meet the goal; at most 1 if it is met.
double shortfall(const Experiment& experiment, CandidateId candidate, const PrecisionGoal& goal);

/// Runs `run.customers` if that is set, and otherwise until the goal is met or the candidates are finished. All run
/// equally far, which keeps their differences paired. Returns whether every candidate without a fault met the goal.
bool run_until_precise(Experiment& experiment, std::span<const CandidateId> candidates, const PrecisionGoal& goal);

/// The intervals of those metrics that apply to the system and could be estimated.
Metrics estimates(const Experiment& experiment, CandidateId candidate, const System& system,
                  std::span<const Metric> metrics, double confidence, Slice slice = {});

/// Feasible if every one-sided bound clears its limit, infeasible if one misses it, and otherwise undecided.
Status status(const Experiment& experiment, CandidateId candidate, std::span<const Constraint> constraints,
              double confidence, Slice slice = {});

}  // namespace nstar::core
