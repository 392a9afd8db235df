// A distribution of a scenario in another family, with the same mean and cv.
#pragma once

#include <optional>
#include <string_view>

#include "input/load.hpp"
#include "input/scenario/overrides.hpp"

namespace nstar::core::input {

/// The family that a value of the path names, if the path is the `type` of a distribution.
std::optional<std::string_view> family_chosen(const Path& path, std::string_view value);

/// The change that puts the distribution at a path such as "service" into the family. It keeps the mean, and the cv
/// unless one is given. Throws ScenarioError if there is no such distribution, or the family cannot have that cv.
Override change_of_family(const LoadedScenario& loaded, const std::string& distribution, std::string_view family,
                          std::optional<double> cv, const Place& place);

}  // namespace nstar::core::input
