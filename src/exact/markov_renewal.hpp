// Markov-renewal arrivals at unlimited exponential servers.
#pragma once

#include "exact/solution.hpp"

namespace nstar::core::exact {

/// The means and the covariance of the busy servers by type.
Solution solve_markov_renewal(const System& system, Effort& effort);

}  // namespace nstar::core::exact
