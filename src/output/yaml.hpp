// A scenario, or a part of one, as YAML.
#pragma once

#include <string>

#include "model/describe.hpp"

namespace nstar::core {

/// YAML that reads back as the same scenario.
std::string scenario_listing(const Scenario& scenario);

/// The same for one value, on one line.
std::string inline_listing(const Tree& tree);

/// "key: value" on one line, safe to print on a terminal.
std::string yaml_line(std::string_view key, const Tree& value);

}  // namespace nstar::core
