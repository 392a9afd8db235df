// Servers that take several customers at once: how many they hold, and how fast they work.
#pragma once

#include "model/system.hpp"

namespace nstar::core {

/// Either count may be `unlimited`, but no servers have no slots.
inline Count slots_on(Count servers, Count concurrency) {
  if (servers == 0) return 0;
  return servers == unlimited || concurrency == unlimited ? unlimited : servers * concurrency;
}

/// The most customers that can be in service on the system's `servers`; may be `unlimited`.
inline Count all_slots(const System& system) { return slots_on(system.servers, system.concurrency); }

/// Whether a customer always finds a free slot, if the servers are on.
bool has_slots_for_all(const System& system);

inline bool has_slowdown(const System& system) { return system.slowdown.shows_within(system.concurrency); }

/// The one given, or else the default of the policy.
Routing effective_routing(const System& system);

/// How many times as long a service takes on a full server. It is infinite if there is a slowdown and no limit.
double full_slowdown(const System& system);

/// The service time that a full server gets through in a unit of time: k / s(k) at k = concurrency. May be infinite.
double full_pace(const System& system);

/// The highest k / s(k) at any k. It is above full_pace only if a crowd makes a server do less.
double best_pace(const System& system);

/// Whether the system behaves exactly as one with a server for each slot: nobody is slowed, and no server comes or
/// goes on its own.
bool slots_are_servers(const System& system);

/// That system, for the engines and solvers, if there is one; otherwise the same system. Its prices are still those of
/// whole servers, so metrics must be worked out with the original.
System flattened(System system);

}  // namespace nstar::core
