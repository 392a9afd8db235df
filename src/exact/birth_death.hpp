// M/M/c/K with an N or bi-level policy, exponential set-up and exponential patience: Erlang B, C and A among them.
#pragma once

#include "exact/solution.hpp"

namespace nstar::core::exact {

Solution solve_birth_death(const System& system, Wanted wanted, Effort& effort);

/// The policy's thresholds, N being a coin that always shows N1. Both are 1 if there is none.
Bilevel thresholds(const System& system);

}  // namespace nstar::core::exact
