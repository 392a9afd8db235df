// Which engine runs a system. The event engine can run any; the others are faster, and each covers a part.
#pragma once

#include "simulate/prepared.hpp"
#include "simulate/replication.hpp"

namespace nstar::core {

/// Each is in the folder of its name.
enum class Engine { events, lanes, in_order, pools };

/// The fastest that can run the system and keep the recording. Only the event engine can measure all metrics.
Engine fastest_engine(const Prepared& prepared, const Recording& recording);
inline bool all_engines_measure(MetricKind kind) { return info(kind).needs != MetricInfo::Needs::events; }

/// The fast engines seldom restart their clocks, so they cannot tell whether a tiny gap or a tiny service is the
/// shorter. This says that a customer seldom has both.
bool tiny_races_are_rare(const Prepared& prepared);

/// The same, and no arrival or end of a service shares an instant with another.
bool times_never_tie(const Prepared& prepared);

}  // namespace nstar::core
