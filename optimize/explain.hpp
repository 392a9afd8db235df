// What a finished search can say about its answer.
#pragma once

#include "optimize/findings.hpp"
#include "optimize/solver.hpp"

namespace nstar::core::search {

/// What the solver must measure, beside the metrics of the rows.
std::vector<Metric> metrics_to_explain(const Problem& problem);

/// It runs the baseline, and a short further search for each constraint that binds, to find what more slack would save.
/// Throws ScenarioError if no point could be run and read.
Choice explain(const Solver& solver, const Answer& answer, const std::vector<Metric>& row_metrics,
               const std::optional<Point>& baseline);

}  // namespace nstar::core::search
