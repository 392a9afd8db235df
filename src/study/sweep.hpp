// How do the metrics move over a grid?
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "study/study.hpp"

namespace nstar::core {

struct SweepResult : ResultBase {
  /// One for each point of the grid, the last axis moving fastest. A row has no metrics if it is invalid or unstable,
  /// or if the run was interrupted before it.
  std::vector<Row> rows;
  /// What cheapest_of_curves gives; and unless that is empty, the paths of the axis that curves run along.
  std::vector<bool> cheapest{};
  std::vector<std::string> along{};
  /// One for each row, if the options ask for them.
  std::vector<Distributions> distributions{};
};

/// The scenario of a row. Throws ScenarioError if there is none.
using ScenarioAt = std::function<Scenario(const Settings&)>;

/// All rows run on common random numbers. Throws ScenarioError if a field is neither given nor varied.
SweepResult sweep(const Scenario& scenario, const std::vector<Axis>& axes, const StudyOptions& options);

/// The same for axes that may be of text, which only the reader of a scenario can apply.
SweepResult sweep(const Scenario& scenario, const std::vector<Axis>& axes, const ScenarioAt& scenario_at,
                  const StudyOptions& options);

}  // namespace nstar::core
