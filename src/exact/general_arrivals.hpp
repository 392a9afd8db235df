// Renewal or periodic arrivals at phase-type servers: GI/M/c/K, GI/PH/c and the retrial queue.
#pragma once

#include "exact/solution.hpp"

namespace nstar::core::exact {

/// The servers are always on. Patience and the delays of an orbit are exponential, and an orbit needs a finite station.
Solution solve_general_arrivals(const System& system, Wanted wanted, Effort& effort);

}  // namespace nstar::core::exact
