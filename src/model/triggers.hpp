// Whether anything can make a policy fire, judged from the bounds of a system's times and places.
#pragma once

#include <optional>

#include "model/system.hpp"

namespace nstar {

/// The least upper bound of the times drawn; may be infinite.
double longest_time(const Distribution& distribution);

/// Whether a blocked customer can reach the orbit.
bool retries_when_blocked(const System& system);

/// Whether a customer can abandon and reach the orbit.
bool retries_after_abandoning(const System& system);

/// The fault, if the servers could stay off for ever because no trigger can fire.
std::optional<Fault> find_dead_policy(const System& system, const Policy& policy);

}  // namespace nstar
