// The best values of the continuous fields, with the others held fixed.
#pragma once

#include <vector>

#include "optimize/race.hpp"

namespace nstar::core::search {

/// Runs NLopt from the start on the fixed tape of level 0. That finds the right valley; with an exact oracle it also
/// finds its floor.
PointId descend(const Race& race, const Space& space, PointId start);

struct Refinement {
  enum class Verdict {
    optimal,    // it meets the constraints, and nothing near it beats it by more than the tolerance
    outdone,    // nothing near it has its margins and beats the race's leader by more than the tolerance
    undecided,  // out of customers or steps
  };
  Verdict verdict = Verdict::undecided;
  /// The centres in turn. The last is the answer.
  std::vector<PointId> path;
  /// The corners of the box for which the verdict holds.
  Point low;
  Point high;

  [[nodiscard]] bool covers(const Point& point) const;
};

/// Moves to the optimum of a quadratic surface around the point, on ever longer runs, until the surface's confidence
/// bounds give a verdict. On a fixed tape the cost is rough at the scale of the noise, which stalls a direct search;
/// a wide stencil sees through that.
Refinement polish(const Race& race, const Space& space, PointId start, Level level);

}  // namespace nstar::core::search
