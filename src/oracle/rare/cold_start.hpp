// Cold starts in a system whose servers seldom switch off: how often they can come, and how long they take.
#pragma once

#include <optional>

#include "simulate/prepared.hpp"

namespace nstar::core {

/// A system that an arrival finds at rest less often than this shows no cycles in a short run.
inline constexpr double seldom_at_rest = 1e-3;

/// An upper bound on the chance that an arrival finds the servers off. None for an autoscaler that keeps a replica: its
/// count moves by steps, and a run sees those as it does any other swing.
std::optional<double> cold_start_chance(const Prepared& prepared, StreamKey key);

/// How long servers stay off once a customer has come, under the highest threshold or an autoscaler, if nobody leaves
/// meanwhile.
double trigger_delay(const Prepared& prepared);

/// A generous figure for the same. Where customers give up or warm servers serve them, the trigger may wait for a rare
/// crowd, so short runs measure it. Nullopt if it did not fire in one of them.
std::optional<double> longest_trigger_delay(const Prepared& prepared, StreamKey key);

/// For Window::held_on: long enough for the system to fill, after which it empties no sooner than in the long run.
Count customers_to_hold(const System& system);

}  // namespace nstar::core
