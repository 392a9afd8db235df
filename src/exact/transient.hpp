// The state at given times, for phase-type gaps and service.
#pragma once

#include <vector>

#include "exact/solution.hpp"
#include "model/scenario.hpp"

namespace nstar::core::exact {

/// One solution for each time, with only what an instant has. The system must have no transient obstacle, and may be
/// unstable. Throws TooLarge.
std::vector<Solution> solve_transient(const System& system, const TransientSettings& settings,
                                      Effort effort = Effort());

}  // namespace nstar::core::exact
