// Is the scenario valid and stable?
#pragma once

#include "study/study.hpp"

namespace nstar::core {

struct CheckResult : ResultBase {
  /// The share of what the servers could do if all were full.
  double load = 0;
  double arrival_rate = 0;
  double mean_service = 0;
  /// Set if the file leaves `servers` for `plan` or `optimize` to find, and the default of one could not cope.
  std::optional<Count> fewest_stable_servers{};
};

/// Simulates nothing. Throws ScenarioError if the system is unstable, or its load depends on a field with no value.
CheckResult check(const Scenario& scenario, const StudyOptions& options);

}  // namespace nstar::core
