// M/G/1, from the moments of the service time.
#pragma once

#include "exact/solution.hpp"

namespace nstar::core::exact {

/// With unlimited room, an N, bi-level or T policy, and any set-up.
Solution solve_single_server(const System& system, Wanted wanted, const Effort& effort);

/// With no waiting room, and an exponential orbit that nobody leaves unserved.
Solution solve_single_server_retrial(const System& system, Wanted wanted, Effort& effort);

}  // namespace nstar::core::exact
