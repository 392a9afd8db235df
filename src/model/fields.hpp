// The numeric fields of a scenario, reached by path.
#pragma once

#include <optional>
#include <string_view>

#include "model/scenario.hpp"

namespace nstar::core {

/// The values that the field at a canonical path ("policy.N", "arrivals.gaps.1.mean") can hold. Throws ScenarioError if
/// the path names no number of this scenario.
ValueRule domain(const Scenario& scenario, std::string_view path);

/// The field's value, if the scenario has one.
std::optional<double> value_at(const Scenario& scenario, std::string_view path);

/// The distribution at a path such as "policy.setup", which is created if it is missing.
Distribution& distribution_at(Scenario& scenario, const std::string& path);

/// Applies the settings left to right, creating missing sections. Throws ScenarioError for a value that its field
/// cannot hold. Rules between fields are left to find_invalid.
/// `policy.N` replaces a bi-level rule. `policy.p`, `N1` or `N2` replaces N, starting from p = 1 and N1 = N2 = N.
Scenario with(Scenario scenario, const Settings& settings);

}  // namespace nstar::core
