// The rules that `search` and --vary share. Every function throws ScenarioError.
#pragma once

#include <string_view>
#include <vector>

#include "model/path.hpp"
#include "model/scenario.hpp"

namespace nstar::core::input {

/// The path of a number in the system, as opposed to one in `run` or `constraints`.
Path parse_system_path(std::string_view text);

/// Refuses a path that sets the same thing as an earlier one.
void check_distinct(const Path& path, const std::vector<Path>& earlier);

/// Refuses a path that the scenario lacks, or that needs a field which neither the scenario nor `all` gives.
void check_applies(const Path& path, const std::vector<Path>& all, const Scenario& scenario);

/// The rule for the step of a grid over a field.
ValueRule step_rule(const ValueRule& field);

/// How many of min, min + step, ... are at most max.
double grid_size(double min, double max, double step);

void check_grid_size(double points);

}  // namespace nstar::core::input
