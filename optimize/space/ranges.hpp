// Which fields are searched, and over what values at first. An automatic range follows from the field's Tuning.
#pragma once

#include "optimize/space/space.hpp"

namespace nstar::core::search {

/// The scenario's `search`, or the default one. Throws ScenarioError if there is nothing to minimise or nothing would
/// hold an automatic field back. For a solver, a small pool's range starts out ending just above its load.
Space initial_space(const Scenario& scenario, bool is_for_solver);

}  // namespace nstar::core::search
