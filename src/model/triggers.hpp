// Whether anything can make a policy fire, judged from the bounds of a system's times and places.
#pragma once

#include <optional>
#include <string_view>

#include "model/capacity.hpp"

namespace nstar::core {

/// Whether a warm minimum leaves the field at this path ("policy.N") with no effect. The triggers only start the first
/// of the servers that switch one by one; and if all servers are warm, nothing switches.
bool is_idle_field(const System& system, std::string_view path);

/// The fault, if the servers could stay off for ever because no trigger can fire.
std::optional<Fault> find_dead_policy(const System& system, const Policy& policy);

}  // namespace nstar::core
