// Other traffic like a log's, made from blocks of it.
#pragma once

#include "model/system.hpp"
#include "random/streams.hpp"

namespace nstar::core {

/// The system with each period of its arrivals rebuilt from blocks of that period. Each block comes from near its own
/// time of day, so bursts and the daily pattern both survive. Rows keep their logged service times, and stay
/// within or outside the hours of a policy's schedule.
System resampled(System system, StreamKey key);

}  // namespace nstar::core
