// How do the metrics move over a grid?
#pragma once

#include <vector>

#include "study/study.hpp"

namespace nstar::core {

struct SweepResult : ResultBase {
  /// One for each point of the grid, the last axis moving fastest. A row has no metrics if it is invalid or unstable,
  /// or if the run was interrupted before it.
  std::vector<Row> rows;
};

/// All rows run on common random numbers. Throws ScenarioError if a field is neither given nor varied.
SweepResult sweep(const Scenario& scenario, const std::vector<Axis>& axes, const StudyOptions& options);

}  // namespace nstar::core
