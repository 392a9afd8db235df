// The event engine for a system with any of mixed_models.
#pragma once

#include "simulate/prepared.hpp"
#include "simulate/replication.hpp"

namespace nstar::core {

Outcome run_mixed(const Prepared& prepared, const Recording& recording, const Replication& replication,
                  Watcher* watcher);

}  // namespace nstar::core
