// What `plan` refuses.
#pragma once

#include "study/study.hpp"

namespace nstar::core {

/// Throws ScenarioError if the scenario or a variant has nothing to staff for, or no one staffing could be put to the
/// scenario and its robust variants alike.
void require_plannable(const Scenario& scenario, const StudyOptions& options);

}  // namespace nstar::core
