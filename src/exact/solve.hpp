// Picks the solver for a system, or says why there is none.
#pragma once

#include <optional>

#include "exact/solution.hpp"
#include "model/scenario.hpp"

namespace nstar::core::exact {

/// What keeps every solver from the steady state of a valid, stable system: a clause, and the field to blame.
std::optional<Fault> find_obstacle(const System& system);

/// The same for the state at given times.
std::optional<Fault> find_transient_obstacle(const System& whole_servers);

/// The system must have no obstacle. Throws TooLarge.
Solution solve(const System& system, Wanted wanted = {}, Effort effort = Effort());

/// One solution for each time, with only what an instant has. The system must have no transient obstacle, so its gaps
/// and service are of phase type. It may be unstable. Throws TooLarge.
std::vector<Solution> solve_transient(const System& whole_servers, const TransientSettings& settings,
                                      Effort effort = Effort());

}  // namespace nstar::core::exact
