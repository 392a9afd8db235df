// The resolved scenario, as a report shows it.
#pragma once

#include <string>

#include "model/describe.hpp"

namespace nstar::core {

/// YAML that reads back as the same scenario.
std::string scenario_listing(const Scenario& scenario);

/// The same for one value, on one line.
std::string inline_listing(const Tree& tree);

}  // namespace nstar::core
