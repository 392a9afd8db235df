// From files that were dropped on the page to a first scenario.
#pragma once

#include "serve/runs.hpp"
#include "serve/workspace.hpp"

namespace nstar::core::serve {

/// What `fit` prints for a log; or, where the rows are counts, a scenario that takes them as a forecast. The settings
/// are those of nstar::fit. Throws nstar::InputError.
Outcome fitted_scenario(const Workspace& workspace, const std::vector<std::string>& uploads,
                        const std::vector<std::string>& settings, const nstar::Options& options);

}  // namespace nstar::core::serve
