// The search of continuous fields where a log is replayed and nothing is random.
#pragma once

#include "optimize/refine.hpp"

namespace nstar::search {

/// Whether the point's figures are those of one fixed sequence of customers. They then jump wherever a timer passes a
/// gap, so no slope or parabola says where to go.
bool is_replay(const Race& race, PointId id);

/// The adjacent points and, while the search is still cheap, all that differ in one whole-number field: a few warm
/// servers with a long time-out can beat many with none, and nothing between the two need be as good.
std::vector<Point> cells_to_scan(const Space& space, const Point& point, Count customers_so_far);

/// Enters round values across each continuous range, and then ever closer around the best. The other fields keep the
/// values of `start`. The result covers the whole of the ranges.
Refinement scan(Race& race, const Space& space, PointId start);

}  // namespace nstar::search
