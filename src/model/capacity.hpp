// How many a station holds, how customers can leave it unserved, and whether it keeps up with its load.
#pragma once

#include <algorithm>

#include "model/classes.hpp"
#include "model/slots.hpp"

namespace nstar::core {

/// The most customers on one server, in its slots or in a batch; may be `unlimited`.
inline Count places_on_server(const System& system) { return system.batch ? system.batch->max : system.concurrency; }

/// The places on all servers, and the waiting room; may be `unlimited`.
inline Count capacity(const System& system) {
  return std::min(unlimited, slots_on(system.servers, places_on_server(system)) + system.waiting_room);
}

/// The same in the scenario's keys, for a message.
inline std::string_view capacity_formula(const System& system) {
  if (system.batch) return "servers x batch.max + waiting_room";
  return system.concurrency == 1 ? "servers + waiting_room" : "servers x concurrency + waiting_room";
}

/// Whether the station can be full.
inline bool has_limited_room(const System& system) {
  return system.waiting_room != unlimited && !has_slots_for_all(system);
}

inline bool has_autoscaler(const System& system) { return system.policy && system.policy->type; }

/// Whether a server that is on and free may leave a customer waiting, until a batch has formed.
inline bool waits_for_batches(const System& system) { return system.batch && system.batch->fewest() > 1; }

/// Whether anyone can wait in the station: in its waiting room, or in the place of a server that is off or idle.
bool can_queue(const System& system);

bool retries_when_blocked(const System& system);
bool retries_after_abandoning(const System& system);

/// Whether anyone can reach the orbit.
inline bool has_orbit(const System& system) { return retries_when_blocked(system) || retries_after_abandoning(system); }

/// Whether a blocked customer can leave unserved.
bool can_lose(const System& system);

/// Whether a customer who abandons can leave unserved.
bool can_abandon(const System& system);

/// The same for the customers of every class.
bool can_all_abandon(const System& system);

/// The fewest servers with which find_overload finds nothing. The system's own count and schedule are ignored.
Count fewest_stable_servers(const System& system);

/// Whether find_overload cannot tell: beside impatient classes who fill the servers, one never abandons; or the head of
/// the orbit has no known limit.
bool has_unknown_limit(const System& system);

/// Whether full servers could not keep up with the load, though servers with fewer customers do. After a crowd, the
/// system may then stay overloaded for long.
bool can_collapse(const System& system);

/// The fault, if the load is 1 or more and overload cannot leave fast enough by loss or abandonment; or if the head of
/// the orbit is known to retry too seldom.
std::optional<Fault> find_overload(const System& system);

}  // namespace nstar::core
