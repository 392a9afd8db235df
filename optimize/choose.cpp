#include "optimize/choose.hpp"

#include "model/fields.hpp"
#include "model/path.hpp"
#include "model/validity.hpp"
#include "optimize/holdout.hpp"
#include "optimize/problems/mixture.hpp"
#include "optimize/problems/robust.hpp"
#include "optimize/space/space.hpp"

namespace nstar::core {
namespace {

std::optional<search::Point> todays_point(const Scenario& scenario, const search::Space& space) {
  if (!scenario.left_out.empty()) return {};
  search::Point point;
  for (const search::Axis& axis : space) {
    const auto value = axis.steps ? axis.steps->today : value_at(scenario, axis.path);
    if (!value) return {};
    point.push_back(*value);
  }
  return point;
}

/// Today's setting when it is no point of the space: a plain N in a search of bi-level policies, or the reverse.
Row baseline_outside(const search::Space& space, const Scenario& scenario) {
  Row row{{}, find_invalid(scenario.system) ? Status::invalid : Status::undecided, {}};
  const auto add = [&](const std::string& path) {
    if (const auto value = value_at(scenario, path)) row.settings.push_back({path, *value});
  };
  for (const search::Axis& axis : space) add(axis.path);
  for_each_setting(Policy{}, [&](const Field& field, bool /*is_given*/) {
    const std::string path = join_path("policy", field.name);
    if ((field.role == Role::threshold || field.role == Role::coin) && !find_axis(space, path)) add(path);
  });
  return row;
}

}  // namespace

Choice choose(Oracle& oracle, const Scenario& scenario, const std::vector<Metric>& row_metrics, bool explains) {
  const search::OneScenario plain(scenario, search::initial_space(scenario, oracle.is_exact()));
  const auto other = scenario.robust.empty() ? as_mixture(plain, row_metrics) : under_variants(plain, scenario);
  const search::Problem& problem = other ? *other : plain;
  search::Solver solver(oracle, problem, metric_union({row_metrics, metrics_to_explain(problem)}));
  const auto today = todays_point(scenario, problem.space);
  Choice choice = explain(solver, solver.solve(today), row_metrics, today, explains);
  if (explains && choice.findings.best) choice.findings.holdout = hold_out(solver, scenario.system);
  if (!today && scenario.left_out.empty()) choice.findings.baseline = baseline_outside(problem.space, scenario);
  return choice;
}

}  // namespace nstar::core
