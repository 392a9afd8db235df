// Whether anything can make a policy fire, judged from the bounds of a system's times and places.
#pragma once

#include <optional>
#include <string_view>

#include "model/capacity.hpp"

namespace nstar::core {

/// The greatest lower bound of the times drawn.
double shortest_time(const Distribution& distribution);

/// The least upper bound of the times drawn; may be infinite.
double longest_time(const Distribution& distribution);

/// Whether a warm minimum leaves the field at this path ("policy.N") with no effect. The triggers only start the first
/// of the servers that switch one by one; and if all servers are warm, nothing switches.
bool is_idle_field(const System& system, std::string_view path);

/// The fault, if the servers could stay off for ever because no trigger can fire.
std::optional<Fault> find_dead_policy(const System& system, const Policy& policy);

}  // namespace nstar::core
