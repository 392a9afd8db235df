// The fast engine for servers that are always on, or follow a schedule, with impatient customers or a limited room.
//
// Where the first to come is the first served, a customer's fate is known on arrival: it follows from the times at
// which the servers fall free of those before. So customers are taken in order, with no events in between.
#pragma once

#include <array>
#include <span>

#include "simulate/prepared.hpp"
#include "simulate/replication.hpp"

namespace nstar::core {

bool can_run_in_order(const Prepared& prepared);

/// Each step waits for the one before it, so two replications take turns.
inline constexpr std::size_t in_order_at_once = 2;

/// A finite run is made `window.length` times, with the children of the key.
std::array<Outcome, in_order_at_once> run_in_order(const Prepared& prepared, const Recording& recording,
                                                   std::span<const Replication, in_order_at_once> replications);

}  // namespace nstar::core
