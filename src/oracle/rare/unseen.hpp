// The large, rare events that a run may have missed.
//
// An event that is expected m times goes unseen with probability e^-m. At 95% confidence a run may therefore lack the
// 3.7 largest events of any kind, and its intervals allow for them. Their sizes and rates follow from the scenario.
#pragma once

#include <string>

#include "oracle/settling.hpp"
#include "stats/derive.hpp"

namespace nstar::core {

UnseenTallies unseen_tallies(const Prepared& prepared, const Settling& settling, const Recording& recording,
                             Groups groups, double confidence);

/// A warning, if unseen events are the larger part of a wide interval.
std::optional<std::string> unseen_warning(const Metric& metric, const Measured& measured, const System& system);

}  // namespace nstar::core
