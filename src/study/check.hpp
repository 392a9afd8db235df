// Is the scenario valid and stable?
#pragma once

#include "study/options.hpp"

namespace nstar {

struct CheckResult : ResultBase {
  /// Arrival rate * mean service / servers.
  double load = 0;
  double arrival_rate = 0;
  double mean_service = 0;
};

/// Simulates nothing. Throws ScenarioError if the system is unstable, or its load depends on a field with no value.
CheckResult check(const Scenario& scenario, const StudyOptions& options);

}  // namespace nstar
