// Charts of whole distributions, and of a sample path.
#pragma once

#include "model/state_distributions.hpp"
#include "output/report_page.hpp"

namespace nstar {

/// Adds a section for each kind that was computed.
void add_distributions(Report& report, const Distributions& distributions, const Scenario& scenario);

}  // namespace nstar
