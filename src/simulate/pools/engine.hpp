// The fast engine for servers that switch one by one, under `per_server`.
//
// A customer's start then depends on those who come later, so there must be events. Each SIMD lane runs one
// replication, and takes its own next event at every step, with no branch. Candidates take turns on each block of the
// shared tapes.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "simulate/lanes/tape.hpp"
#include "simulate/prepared.hpp"

namespace nstar::core {

bool pools_can_run(const Prepared& prepared, const Recording& recording);

/// The outcome of each candidate in each replication. The candidates must have the same arrivals and service. A finite
/// run is made `window.length` times, with the children of the key.
std::vector<std::array<Outcome, lane_count>> run_pools(std::span<const Prepared* const> candidates,
                                                       const Recording& recording,
                                                       std::span<const Replication, lane_count> replications);

/// For a log with nothing random. Each lane takes an eighth of it, after a warm-up on the rows before. That is exact if
/// the warm-up leads to the very state that the lane before ends in. Nullopt for a candidate where it does not.
std::vector<std::optional<Outcome>> replay_in_pools(std::span<const Prepared* const> candidates,
                                                    const Recording& recording);

}  // namespace nstar::core
