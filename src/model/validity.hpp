// Rules between the fields of a system.
#pragma once

#include <optional>

#include "model/system.hpp"

namespace nstar::core {

/// The first rule broken: N1 above N2, a policy that can never fire, and so on. Load is left to find_overload.
std::optional<Fault> find_invalid(const System& system);

/// The first rule broken within the arrivals alone. Where there is none, they have a rate.
std::optional<Fault> find_invalid(const Arrivals& arrivals);

/// The same for the arrivals, service and patience of every class. Where there is none, the system has a load.
std::optional<Fault> find_invalid_traffic(const System& system);

/// The first rule broken by classes, groups, batches, breakdowns or `off_at`, alone or together with another part.
std::optional<Fault> find_invalid_pair(const System& system);

/// Whether a warm minimum leaves the field at this path ("policy.N") with no effect. The triggers only start the first
/// of the servers that switch one by one; and if all servers are warm, nothing switches.
bool is_idle_field(const System& system, std::string_view path);

/// A key that the policy's `type` does not have, or a value that the real controller would refuse.
std::optional<Fault> find_invalid_for_type(const System& system, const Policy& policy);

/// The fault, if the servers could stay off for ever because no trigger can fire.
std::optional<Fault> find_dead_policy(const System& system, const Policy& policy);

}  // namespace nstar::core
