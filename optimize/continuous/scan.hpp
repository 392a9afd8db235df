// The search of continuous fields where arrivals come from a log. Every run then has the same gaps, and the figures
// jump wherever a timer passes one of them, so no slope or parabola says where to go.
#pragma once

#include "optimize/continuous/refine.hpp"

namespace nstar::core::search {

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
