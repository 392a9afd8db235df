// The solvers for classes, groups, batches, breakdowns, hysteresis, random timers and the head of an orbit. All need
// Poisson arrivals, and give means but no distribution of the wait.
#pragma once

#include <optional>

#include "exact/solution.hpp"

namespace nstar::core::exact {

/// M/G/1 with any of classes, groups and breakdowns after exponential up times; under N, bi-level thresholds or
/// vacations, with any set-up and time-out.
Solution solve_mixed_single_server(const System& system, Wanted wanted, Effort& effort);

/// M/M/c with classes that all have one service rate.
Solution solve_equal_classes(const System& system, Wanted wanted, Effort& effort);

/// A system whose times are all exponential, as a Markov chain on the numbers in each place.
Solution solve_mixed_chain(const System& system, Wanted wanted, Effort& effort);

/// What keeps a system with Poisson arrivals from being such a chain.
std::optional<Fault> find_chain_obstacle(const System& system);

}  // namespace nstar::core::exact
