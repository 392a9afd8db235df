// M/M/c/K with an N or bi-level policy, exponential set-up and exponential patience: Erlang B, C and A among them.
#pragma once

#include "exact/solution.hpp"

namespace nstar::exact {

/// Whether the counts that matter are few enough to hold.
bool birth_death_fits(const System& system);

/// Under a policy the distribution of the wait is slow to find, and is left out unless `with_waits`.
Solution solve_birth_death(const System& system, bool with_waits);

/// The policy's thresholds, N being a coin that always shows N1. Both are 1 if there is none.
Bilevel thresholds(const System& system);

}  // namespace nstar::exact
