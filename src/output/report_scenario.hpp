// The resolved scenario, as a report shows it.
#pragma once

#include <string>

#include "model/scenario.hpp"

namespace nstar {

/// YAML that reads back as the same scenario.
std::string scenario_listing(const Scenario& scenario);

}  // namespace nstar
