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

}  // namespace nstar::core::search
