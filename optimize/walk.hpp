// A search of a space that has too many steps to try them all. Its cost has plateaus and no slope to follow, and the
// best point usually lies against a limit, where no field can move alone.
#pragma once

#include "optimize/selection/race.hpp"

namespace nstar::core::search {

/// How many points are worth trying, given what the first run of one takes.
Count affordable_points(Race& race, const Space& space);

/// Enters today's setting and points spread over the space, and walks from the best of them. It goes on to further
/// starts while it has entered fewer points than are affordable.
void walk_space(Race& race, const Space& space);

/// Walks from the point until no short move improves on it. Continuous fields stay as they are. Returns whether any
/// point was new.
bool walk_near(Race& race, const Space& space, const Point& start);

}  // namespace nstar::core::search
