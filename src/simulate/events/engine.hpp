// The engine that runs every system, one event at a time.
#pragma once

#include "simulate/prepared.hpp"
#include "simulate/replication.hpp"

namespace nstar::core {

Outcome run_events(const Prepared& prepared, const Recording& recording, const Replication& replication,
                   Watcher* watcher = nullptr);

}  // namespace nstar::core
