// Distributions for the studies that set several systems side by side, and the metric that is read from them.
#pragma once

#include <span>

#include "oracle/oracle.hpp"

namespace nstar::core {

/// Distributions rule out the fastest engine, so they come from a run of their own, which moves no metric. Its length
/// follows from that of the main run. They have no sample path.
Distributions run_for_distributions(Oracle& oracle, const System& system, Count main_length, const RunSettings& run);

bool names_gaussian_distance(std::span<const Metric> metrics);

/// Adds `gaussian_distance` to the estimates, if it is among the wanted and the distributions have it.
void add_gaussian_distance(Metrics& estimates, std::span<const Metric> wanted, const Distributions& distributions);

}  // namespace nstar::core
