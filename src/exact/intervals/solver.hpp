// The solvers of a profile, and how each metric follows from what they find.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "exact/effort.hpp"
#include "exact/intervals/spell.hpp"
#include "model/metric.hpp"

namespace nstar::core::exact {

/// Each part is worked out when it is first asked for, and may throw TooLarge. Fates are of those who arrive in the
/// interval, whenever they leave.
class IntervalSolver {
 public:
  virtual ~IntervalSolver() = default;

  /// Nullopt if the interval's queue grows without bound. The rest must then not be asked for.
  virtual std::optional<Areas> areas(std::size_t interval) = 0;
  virtual Fates fates(std::size_t interval) = 0;
  /// Only `served` and `abandoned`, of those who wait no longer than this.
  virtual Fates fates_within(std::size_t interval, double time) = 0;
};

/// Whether an interval meets the queue that the one before has left, or is taken alone in steady state.
enum class CarryOver { kept, ignored };

/// What keeps the solver from a valid system whose arrivals are a profile.
std::optional<Fault> find_profile_obstacle(const System& system, CarryOver carry_over);

/// The system must have no obstacle, and it and the memory must outlive the solver. fates_within is quickest for times
/// up to `usual_wait`.
std::unique_ptr<IntervalSolver> solve_carried_over(const System& system, double usual_wait, SpellMemory& memory,
                                                   Effort effort);
std::unique_ptr<IntervalSolver> solve_each_alone(const System& system, Effort effort);

/// Whether the solvers give this metric.
bool is_solved_by_interval(MetricKind kind);

/// Over these intervals together. Not finite if the metric is infinite, or nobody comes to have it.
double value_over(const Metric& metric, std::span<const std::size_t> intervals, IntervalSolver& solver,
                  const System& system);

}  // namespace nstar::core::exact
