// The optimiser's entry point for a scenario: it poses the problem, solves it, and explains the answer.
#pragma once

#include <vector>

#include "optimize/findings.hpp"
#include "optimize/solver.hpp"

namespace nstar::core {

/// Finds the cheapest setting that meets the scenario's constraints. Rows report the given metrics. If it `explains`,
/// it also prices the slack of each constraint and holds out each period. After an interruption it returns what it
/// knows. Throws ScenarioError if there is nothing to search or minimise, nothing holds an automatic field back, or no
/// setting is valid and stable.
Choice choose(Oracle& oracle, const Scenario& scenario, const std::vector<Metric>& row_metrics, bool explains = true);

}  // namespace nstar::core
