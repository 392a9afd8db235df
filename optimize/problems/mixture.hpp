// A bi-level policy as a mixture of two N-policies, so that a few runs give every pair of thresholds and every p.
//
// Under renewal arrivals the system regenerates at the first arrival after a switch-off, and the coin only picks which
// N-policy runs until the next one. So the N1-policy runs for a share of the time proportional to p / startup_rate(N1).
#pragma once

#include <memory>

#include "optimize/problems/one_scenario.hpp"

namespace nstar::core::search {

/// The same problem by way of that shortcut, for these metrics and the constrained ones. Null if it searches no
/// bi-level field, or the argument does not hold. It refers to `plain`, which must outlive it.
std::unique_ptr<const Problem> as_mixture(const OneScenario& plain, const std::vector<Metric>& metrics);

}  // namespace nstar::core::search
