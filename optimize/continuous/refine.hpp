// The best values of the continuous fields, with the others held fixed.
#pragma once

#include <vector>

#include "optimize/selection/race.hpp"

namespace nstar::core::search {

/// Runs NLopt from the start, on the fixed random numbers of level 0. That comes near a local optimum, and with an
/// exact oracle it reaches it.
PointId descend(const Race& race, const Space& space, PointId start);

struct Refinement {
  enum class Verdict {
    optimal,    // it meets the constraints, and nothing near it beats it by more than the tolerance
    outdone,    // nothing near it has its margins and beats the race's leader by more than the tolerance
    undecided,  // out of customers or steps
  };
  Verdict verdict = Verdict::undecided;
  /// The centres in turn.
  std::vector<PointId> path;
  /// The corners of the box for which the verdict holds.
  Point low{};
  Point high{};

  [[nodiscard]] PointId answer() const { return path.back(); }
  [[nodiscard]] bool covers(const Point& point) const;
};

/// The response surface method. It fits a quadratic around the point and moves to its optimum, on ever longer runs,
/// until the surface's confidence bounds give a verdict. On fixed random numbers the cost is rough at the scale of the
/// noise, which stalls a direct search; a wide stencil sees through that.
Refinement refine_by_surfaces(const Race& race, const Space& space, PointId start, Level level);

// The search of continuous fields where arrivals come from a log. Every run then has the same gaps, and the figures
// jump wherever a timer passes one of them, so no slope or parabola says where to go.

/// Whether the point is valid, and its arrivals come from a log.
bool is_replay(const Trial& trial, PointId id);

/// Enters round values across each continuous range, and then ever closer around the best. The other fields keep the
/// values of `start`. The result covers the whole of the ranges, whose entrants are left to the race.
Refinement scan(Race& race, const Space& space, PointId start);

/// The round values next to the point's, at several distances, on each continuous axis.
std::vector<Point> close_values(const Space& space, const Point& point);

/// The adjacent points and, while the search is still cheap, all that differ in one whole-number field: a few warm
/// servers with a long time-out can beat many with none, and nothing between the two need be as good.
std::vector<Point> cells_to_scan(const Space& space, const Point& point, Count customers_so_far);

}  // namespace nstar::core::search
