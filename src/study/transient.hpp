// What is the distribution at given times?
#pragma once

#include <vector>

#include "model/state_distributions.hpp"
#include "study/study.hpp"

namespace nstar::core {

/// The state at one time.
struct Snapshot {
  double time = 0;
  /// Its status is against those constraints that limit the state, and so have a meaning at an instant.
  Row row;
  Distributions distributions;
};

struct TransientResult : ResultBase {
  std::vector<Snapshot> times;
};

/// The system need not be stable. Throws ScenarioError if the scenario gives no times.
TransientResult transient(const Scenario& scenario, const StudyOptions& options);

}  // namespace nstar::core
