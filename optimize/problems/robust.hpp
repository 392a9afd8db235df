// The cheapest setting of a scenario that also meets the constraints under the variants that `robust` names.
#pragma once

#include <memory>

#include "optimize/problems/one_scenario.hpp"

namespace nstar::core::search {

/// Null if the scenario names none. `plain` is the scenario's own problem. Throws ScenarioError if a variant sets a
/// field that is searched, or no run could measure its constraints beside the scenario's.
std::unique_ptr<const Problem> under_variants(const OneScenario& plain, const Scenario& scenario);

}  // namespace nstar::core::search
