// The event engine where each server has an identity: for slots, a policy's schedule and the autoscalers.
#pragma once

#include "simulate/prepared.hpp"
#include "simulate/replication.hpp"

namespace nstar::core {

/// Whether the system needs it. Otherwise counts of servers will do, which is faster.
bool tells_servers_apart(const Prepared& prepared);

Outcome run_servers_apart(const Prepared& prepared, const Recording& recording, const Replication& replication,
                          Watcher* watcher = nullptr);

}  // namespace nstar::core
