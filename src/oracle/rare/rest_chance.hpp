// How often an arrival can find the servers switched off, in a system too busy for a run to show it.
#pragma once

#include "simulate/prepared.hpp"

namespace nstar::core {

/// An upper bound on the chance that an arrival finds the system empty, and empty for at least the idle time-out.
/// It is that of unlimited servers, where nobody waits. Only `served_share` of the customers are taken to stay at all.
/// The arrivals must not be a trace.
double rest_chance(const Prepared& prepared, double served_share);

}  // namespace nstar::core
