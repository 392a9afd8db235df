// Keeps the change to a manifest small.
#pragma once

#include "optimize/selection/race.hpp"

namespace nstar::core::search {

/// The point with as many of today's values put back as the promise allows. Where a controller's period is searched
/// along with a time that counts in it, that time becomes a whole number of periods. The result is an entrant.
PointId least_changed(Race& race, const Space& space, PointId leader);

}  // namespace nstar::core::search
