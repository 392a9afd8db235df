// Whether a transient run is bound to pass the limit on customers present, told without running it.
#pragma once

#include <optional>

#include "model/scenario.hpp"

namespace nstar::core {

/// The fault, if a lower bound on the number present passes the limit by the last time. Each random term of the bound
/// is two standard deviations on the safe side. So most replications would pass the limit, and any one ends a run.
/// The bound takes the servers to be always on; what it misses, the run finds.
std::optional<Fault> foresee_crowding(const System& system, const TransientSettings& settings);

}  // namespace nstar::core
