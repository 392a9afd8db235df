// Tests the search on periods that it has not seen.
#pragma once

#include <optional>

#include "optimize/solver.hpp"

namespace nstar::core::search {

/// Searches again with each period left out in turn, and holds that period to the limits under the setting found. The
/// runs of the finished solver are reused, but none of its choices. Nullopt if the scenario has no constraints or
/// fewer than two periods with arrivals, or on an interruption.
std::optional<Holdout> hold_out(const Solver& solver, const System& system);

}  // namespace nstar::core::search
