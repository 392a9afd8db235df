// Round values in place of those that a search ends on: 10 min, not 578 s.
#pragma once

#include <vector>

#include "optimize/selection/race.hpp"

namespace nstar::core::search {

/// The values near this one that are rounder than it, the roundest first. `second` is as in Problem for a duration,
/// and otherwise 0.
std::vector<double> rounder_values(double value, double second);

/// The roundest point near the race's leader that keeps the promise, which may be the leader itself. It is entered.
PointId rounded(Race& race, const Space& space, PointId leader);

}  // namespace nstar::core::search
