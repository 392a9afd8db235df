// The best p of a bi-level policy that is a mixture.
#pragma once

#include <set>

#include "optimize/race.hpp"

namespace nstar::core::search {

/// Cost and constraints are monotone in p, so for each pair of thresholds the best p is an end of its range or makes
/// a constraint tight. The ends are ordinary entrants of the race; this looks after the tight points, which cost no
/// simulation of their own.
class Coin {
 public:
  enum class Progress { moved, decided, stuck };

  /// The axis is that of p, and the only continuous one.
  Coin(Race& race, const Space& space, std::size_t axis) : race_(race), space_(space), axis_(axis) {}

  /// Notes the points' pairs, and enters the ends of p for each.
  bool enter(const std::vector<Point>& points);

  /// Enters a tight point that beats the leader, or else lengthens the runs of the pairs that might.
  Progress advance();

 private:
  /// The point with equal thresholds that is the same policy, if the space has one.
  [[nodiscard]] Point plainest(Point point) const;
  [[nodiscard]] bool may_beat(PointId pair, std::optional<PointId> leader) const;
  /// The pair's cheapest point that is aimed at a limit, and what it saves against the leader.
  [[nodiscard]] std::optional<std::pair<double, Point>> tight_point(PointId pair, std::optional<PointId> leader) const;
  /// For each constraint, the p nearest to where `side` changes sign at which it is at most 0, if there is one.
  template <class Side>
  [[nodiscard]] std::vector<std::pair<double, Reading>> crossings(PointId pair, Side side) const;

  Race& race_;
  const Space& space_;
  std::size_t axis_;
  std::set<PointId> pairs_;
};

}  // namespace nstar::core::search
