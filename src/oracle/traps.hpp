// The ways in which an autoscaler's settings hurt without anyone meaning them to, where a run has shown them.
#pragma once

#include <string>
#include <vector>

#include "model/system.hpp"
#include "stats/tally.hpp"

namespace nstar::core {

/// None unless the system has an autoscaler.
std::vector<std::string> trap_warnings(const System& system, const Tally& seen);

/// For a run that ended because work was cut short again and again, or was left with no replica.
Fault never_finishes_fault(const System& system);

}  // namespace nstar::core
