// Charts of whole distributions, and of a sample path.
#pragma once

#include "model/state_distributions.hpp"
#include "output/html/page.hpp"

namespace nstar::core {

/// Adds a section for each kind that was computed.
void add_distributions(Report& report, const Distributions& distributions, const Scenario& scenario);

}  // namespace nstar::core
