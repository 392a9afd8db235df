// Lengthening runs until they answer their question, and reading them out.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "oracle/oracle.hpp"

namespace nstar::core {

/// Differences below this share of a value are rounding errors.
inline constexpr double rounding_error = 1e-12;

/// Where a run stands.
struct RunState {
  Count reached = 0;
  bool finished = false;
  /// By how many times it must grow to answer its question; at most 1 if it has.
  double shortfall = 0;
};

/// The next length for a run that falls short. If that is no more than it has reached, it stops.
using Pace = std::function<Count(const RunState&)>;

inline Count doubling(const RunState& run) { return 2 * run.reached; }

/// Goes by the shortfall, and takes no further step if `run.customers` fixes the length.
Pace pace_of_precision(const RunSettings& run);

/// The one loop that lengthens runs. `advance` brings them all to a length, and says where each stands. The next length
/// is the longest that any of them asks for. Returns whether none falls short in the end.
bool lengthen(Count first, const Pace& pace, const std::function<std::vector<RunState>(Count)>& advance);

/// Lengthens the candidates together until `is_enough`, or the first of them is finished, or the pace stops.
void run_until(Experiment& experiment, const std::vector<CandidateId>& candidates, const Pace& pace,
               const std::function<bool()>& is_enough);

/// A new experiment in which the system, as candidate 0, has had about this many customers.
std::unique_ptr<Experiment> run_alone(Oracle& oracle, Request request, const System& system, Count customers);

/// When a candidate has run long enough.
struct PrecisionGoal {
  /// Each half-width must be within `run.precision` of the value...
  std::vector<Metric> relative;
  /// ...and each of these within the constraint's margin, unless the limit is too far away to matter.
  std::vector<Constraint> constraints;
  RunSettings run;
  /// The goal holds for each of this many slices; with 0, for the whole run.
  std::size_t slices = 0;
  /// It leaves out those before this one.
  std::size_t first_slice = 0;
  /// The distance to the Gaussian limit, if there is one, must be within `run.precision` on its scale of 0 to 1.
  bool gaussian_distance = false;
  /// All candidates run equally far, which keeps their differences paired. Otherwise each stops once it is precise.
  bool keeps_pairs = true;
  /// If given, says whether a candidate may stop short of the goal, as one may that runs only for comparison.
  std::function<bool(CandidateId)> has_served{};
};

/// By how many times the run must grow to meet the goal; at most 1 if it is met.
double shortfall(const Experiment& experiment, CandidateId candidate, const PrecisionGoal& goal);

/// The same for one slice.
double slice_shortfall(const Experiment& experiment, CandidateId candidate, const PrecisionGoal& goal, Slice slice);

/// Runs `run.customers` if that is set, and otherwise until the goal is met or the candidates are finished. Returns
/// whether every candidate without a fault met the goal.
bool run_until_precise(Experiment& experiment, std::span<const CandidateId> candidates, const PrecisionGoal& goal);

/// Sorted, and each once.
std::vector<Metric> metric_union(std::initializer_list<std::vector<Metric>> lists);

using MeasureOf = std::function<std::optional<Measured>(const Metric&)>;

/// The intervals of those metrics that apply to the system and could be measured. Those of a whole run are forecasts.
Metrics estimates(const MeasureOf& measure, const System& system, std::span<const Metric> metrics, double confidence);
Metrics estimates(const Experiment& experiment, CandidateId candidate, const System& system,
                  std::span<const Metric> metrics, double confidence, Slice slice = {});

inline Status status_of(const Fault& fault) {
  return fault.kind == Fault::Kind::unstable ? Status::unstable : Status::invalid;
}

/// The status of two things that must both hold.
Status worse_of(Status one, Status other);

/// The status of a setting that must also hold under a variant. If the variant cannot run it, that is a missed limit.
inline Status with_variant(Status own, Status variant) {
  return worse_of(own, variant == Status::unstable || variant == Status::invalid ? Status::infeasible : variant);
}

/// Feasible if every one-sided bound clears its limit, infeasible if one misses it, and otherwise undecided.
Status status(const MeasureOf& measure, std::span<const Constraint> constraints, double confidence);
/// For a whole run with periods, the verdict is on those to come.
Status status(const Experiment& experiment, CandidateId candidate, std::span<const Constraint> constraints,
              double confidence, Slice slice = {});

}  // namespace nstar::core
