// The best value on a problem's monotone axis, such as the p of a bi-level policy that is a mixture.
#pragma once

#include <set>

#include "optimize/selection/race.hpp"

namespace nstar::core::search {

/// A line is the points that differ only on that axis. Cost and constraints are monotone along it, so its best point
/// is an end, or makes a constraint tight. The ends are ordinary entrants of the race. This looks after the tight
/// points, which take no runs of their own.
class TightPoints {
 public:
  enum class Progress { moved, decided, stuck };

  /// It follows the space as that widens.
  TightPoints(Race& race, const Space& space, std::size_t axis)
      : race_(race), trial_(race.trial()), space_(space), axis_(axis) {}

  /// Notes the line through each point, and enters its ends. Returns whether anything was new.
  bool enter(const std::vector<Point>& points);

  /// Enters a tight point that beats the leader, or else lengthens the runs of the lines that might.
  Progress advance();

 private:
  /// For each constraint whose `excess` changes sign along the line, the last value at which that is at most 0.
  template <class Excess>
  [[nodiscard]] std::vector<std::pair<double, Reading>> crossings(PointId line, Excess excess) const;
  /// Whether the line may hold a tight point that has its margins and beats the leader by more than the tolerance.
  [[nodiscard]] bool may_beat(PointId line, std::optional<PointId> leader) const;
  /// Of the points that are aimed at a limit and surely feasible, the one that saves most against the leader.
  [[nodiscard]] std::optional<Point> best_tight_point(std::optional<PointId> leader) const;

  Race& race_;
  Trial& trial_;
  const Space& space_;
  std::size_t axis_;
  /// Each by its upper end.
  std::set<PointId> lines_;
};

}  // namespace nstar::core::search
