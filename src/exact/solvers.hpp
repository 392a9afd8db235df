// The solvers of the steady state, each in the file of its name. solve.cpp picks among them.
#pragma once

#include "exact/solution.hpp"

namespace nstar::core::exact {

/// M/M/c/K with an N or bi-level policy, exponential set-up and exponential patience: Erlang B, C and A among them.
Solution solve_birth_death(const System& system, Wanted wanted, Effort& effort);

/// M/G/1, from the moments of the service time: with unlimited room, an N, bi-level or T policy, and any set-up.
Solution solve_single_server(const System& system, Wanted wanted, const Effort& effort);

/// M/G/1 with no waiting room, and an exponential orbit that nobody leaves unserved.
Solution solve_single_server_retrial(const System& system, Wanted wanted, Effort& effort);

/// M/D/c, with unlimited room and servers that are always on.
Solution solve_constant_service(const System& system, Wanted wanted, Effort& effort);

/// Renewal or periodic arrivals at phase-type servers that are always on: GI/M/c/K, GI/PH/c and the retrial queue.
/// Patience and the delays of an orbit are exponential, and an orbit needs a finite station.
Solution solve_general_arrivals(const System& system, Wanted wanted, Effort& effort);

/// Markov-renewal arrivals at unlimited exponential servers: the means and the covariance of the busy servers by type.
Solution solve_markov_renewal(const System& system, Wanted wanted, Effort& effort);

/// The policy's thresholds, N being a coin that always shows N1. Both are 1 if there is none.
Bilevel thresholds(const System& system);

}  // namespace nstar::core::exact
