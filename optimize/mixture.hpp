// A bi-level policy as a mixture of two N-policies.
//
// Under renewal arrivals the system regenerates at the first arrival after a switch-off, and the coin only picks which
// N-policy runs until the next one. So the N1-policy runs for a share of the time proportional to p / startup_rate(N1).
#pragma once

#include <functional>
#include <optional>

#include "model/metric.hpp"
#include "stats/measured.hpp"

namespace nstar::core::search {

/// Whether the system has a bi-level policy for which the argument above holds.
bool is_mixture(const System& system);

/// Whether `mix` can derive the metric.
bool can_mix(const Metric& metric);

/// The metrics from which `mix` takes its weights.
std::vector<Metric> mixing_metrics();

/// The system with a plain threshold in place of its bi-level policy.
System with_threshold(System system, Count threshold);

using Measurements = std::function<std::optional<Measured>(const Metric&)>;

/// The metric when `first` is picked with probability p. A percentile is known only to lie between those of the two
/// parts, and its error says so.
std::optional<Measured> mix(const Metric& metric, double p, const Measurements& first, const Measurements& second);

}  // namespace nstar::core::search
