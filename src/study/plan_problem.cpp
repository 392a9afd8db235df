#include "study/plan_problem.hpp"

#include <algorithm>

#include "model/classes.hpp"
#include "model/scenario_metrics.hpp"
#include "model/variants.hpp"
#include "oracle/exact.hpp"
#include "study/common.hpp"

namespace nstar::core {
namespace {

std::vector<Metric> plan_metrics(const Scenario& scenario, const StudyOptions& options) {
  using enum MetricKind;
  std::vector<Metric> metrics = row_metrics(scenario, options);
  for (const MetricKind kind : {mean_in_queue, mean_busy, utilization, throughput, mean_wait, wait_probability,
                                mean_sojourn, loss_probability, abandon_probability, full_fraction, retry_rate}) {
    metrics.push_back({kind});
  }
  if (has_patience(scenario.system)) metrics.push_back({mean_time_in_queue});
  if (scenario.system.retrial) {
    const auto within = service_level_within(scenario, "");
    const bool has_level = std::ranges::any_of(
        metrics, [](const Metric& one) { return one.kind == attempt_service_level && one.customer_class.empty(); });
    if (within && !has_level) metrics.push_back({attempt_service_level, *within});
    metrics.push_back({attempt_abandon_probability});
  }
  for (const Metric& metric : metrics_of(scenario.constraints)) metrics.push_back(metric.sibling(throughput));
  return metric_union({metrics});
}

/// Those that the exact solver must give, for its answer to stand.
std::vector<Metric> metrics_to_solve(const Scenario& scenario, const StudyOptions& options) {
  std::vector<Metric> metrics =
      metric_union({precision_goal(scenario, options).relative, metrics_of(scenario.constraints)});
  for (const Variant& variant : robust_variants(scenario))
    metrics = metric_union({metrics, metrics_of(variant.scenario->constraints)});
  return metrics;
}

/// The robust variants' limits must be solved too.
std::unique_ptr<Oracle> oracle_for(Scenario scenario, const StudyOptions& options) {
  for (const Variant& variant : options.method == Method::simulate ? std::vector<Variant>{} : robust_variants(scenario))
    std::ranges::copy(variant.scenario->constraints, std::back_inserter(scenario.constraints));
  return make_oracle(scenario, options);
}

void drop_rota(Scenario& scenario) {
  scenario.system.rota.reset();
  scenario.system.schedule.clear();
}

}  // namespace

Scenario changed_throughout(const Scenario& scenario, const std::function<void(Scenario&)>& change) {
  Scenario changed = scenario;
  changed.variants = robust_variants(scenario);
  change(changed);
  for (Variant& variant : changed.variants) {
    auto own = std::make_shared<Scenario>(*variant.scenario);
    change(*own);
    variant.scenario = std::move(own);
  }
  return changed;
}

PlanProblem::PlanProblem(const Scenario& scenario, const StudyOptions& options)
    : scenario_(changed_throughout(scenario, drop_rota)),
      oracle_(oracle_for(scenario_, options)),
      solver_(make_quick_exact_oracle(metrics_to_solve(scenario_, options), options.resources)),
      variants_(robust_variants(scenario_)),
      variant_problems_(mapped(variants_, [&](const Variant& one) { return problem_of(*one.scenario, options); })),
      problem_(problem_of(scenario_, options)) {
  problem_.robust = variant_problems_;
}

staffing::StaffingProblem PlanProblem::problem_of(const Scenario& scenario, const StudyOptions& options) const {
  return {scenario, *oracle_, *solver_, plan_metrics(scenario, options), precision_goal(scenario, options)};
}

bool PlanProblem::asks_the_impossible() const {
  const auto asks_it = [](const staffing::StaffingProblem& problem) {
    return std::ranges::any_of(problem.scenario.constraints, [&](const Constraint& constraint) {
      return staffing::is_out_of_reach(constraint, problem.scenario.system);
    });
  };
  return asks_it(problem_) || std::ranges::any_of(variant_problems_, asks_it);
}

std::vector<WhatIf> PlanProblem::what_ifs(const staffing::StaffingTrial& trial, std::span<const Slice> slices) const {
  std::vector<WhatIf> result;
  for (const staffing::StaffingTrial& tried : trial.under_variants()) {
    Row row{{}, Status::feasible, tried.row().metrics};
    for (const Slice slice : slices) row.status = worse_of(row.status, tried.status(staffing::Held::to_all, slice));
    result.push_back({variants_.at(result.size()), std::move(row)});
  }
  return result;
}

Scenario PlanProblem::staffed(const staffing::StaffingTrial& trial) const {
  Scenario scenario = scenario_;
  scenario.system = trial.system();
  return scenario;
}

}  // namespace nstar::core
