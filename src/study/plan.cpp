#include "study/plan.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "model/periods.hpp"
#include "model/twins.hpp"
#include "study/common.hpp"
#include "study/plannable.hpp"
#include "study/planners.hpp"

namespace nstar::core {
namespace {

/// Says what of the scenario an Erlang calculator does not see.
void warn_of_twin(ResultBase& result) {
  const System& system = result.scenario.system;
  const System twin = erlang_twin(system);
  Words changed;
  if (twin.arrivals != system.arrivals)
    changed.emplace_back(std::holds_alternative<Profile>(system.arrivals) ? "every day an average one"
                                                                          : "arrivals Poisson");
  if (twin.service != system.service) changed.emplace_back("service exponential");
  if (twin.patience != system.patience) changed.emplace_back("patience exponential");
  if (changed.empty()) return;
  warn(result, fmt::format("as an Erlang calculator does, --method steady makes {}; the default method simulates the "
                           "scenario as it is",
                           listed(changed, "and")));
}

PlanResult plan_one(const Scenario& scenario, const StudyOptions& options) {
  const bool is_erlang = options.method == Method::steady;
  const PlanProblem problem(changed_throughout(scenario,
                                               [&](Scenario& one) {
                                                 if (is_erlang) one.system = erlang_twin(std::move(one.system));
                                               }),
                            options);
  const bool has_profile = std::holds_alternative<Profile>(scenario.system.arrivals);
  Planned planned = has_profile ? plan_profile(problem, options) : plan_steady_load(problem);
  if (scenario.plan.shifts && planned.plan.is_found && !problem.staffing().interrupted())
    add_roster(planned, problem, options);
  if (problem.staffing().interrupted()) planned.plan.status = Status::undecided;

  // The scenario's own servers play no part. A schedule that lacks precision has a warning of its own.
  PlanResult result{
      result_base(problem.scenario(), options, problem.stopped_oracle(), planned.is_precise || has_profile),
      std::move(planned.plan),
      {}};
  result.scenario = scenario;
  result.customers = problem.oracle().customers();
  result.precision_met = result.precision_met && planned.is_precise;
  if (result.customers == 0 && planned.is_solved && !is_erlang) result.method = Method::exact;
  if (is_erlang) warn_of_twin(result);
  warn_of_uneven_days(result, scenario.system);
  add_warnings(result, planned.notes.warnings);
  return result;
}

void add_variant(PlanResult& result, const Variant& variant, const StudyOptions& options) {
  PlanResult own = plan_one(*variant.scenario, counting_from(result.customers, options));
  own.plan.name = variant.name;
  result.variants.push_back(std::move(own.plan));
  result.customers += own.customers;
  result.precision_met = result.precision_met && own.precision_met;
  result.interrupted = own.interrupted;
  if (own.method == Method::simulate) result.method = Method::simulate;
  for (const std::string& warning : own.warnings) {
    // A warning that starts like an earlier one differs only in its figures, and would add little.
    constexpr std::size_t opening = 24;
    const auto is_like = [&](const std::string& other) { return other.starts_with(warning.substr(0, opening)); };
    if (std::ranges::any_of(result.warnings, is_like)) continue;
    warn(result, fmt::format("in the variant '{}', {}", variant.name, warning));
  }
}

}  // namespace

void warn_of_no_proof(ResultBase& notes, const PlanProblem& problem) {
  if (problem.staffing().interrupted()) return;
  if (periods_of(problem.scenario().system) != nullptr) {
    return warn(notes,
                "the log shows neither that this staffing will meet the constraints nor that it will miss "
                "them; give a longer log, or ease the limit");
  }
  warn(notes, fmt::format("the runs could show neither that this staffing meets the constraints nor that it misses "
                          "them; raise {}, or ease the limit",
                          problem.scenario().run.customers ? "run.customers" : "run.max_customers"));
}

PlanResult plan(const Scenario& scenario, const StudyOptions& options) {
  require_plannable(scenario, options);
  PlanResult result = plan_one(scenario, options);
  for (const Variant& variant : scenario.variants) {
    if (!result.interrupted) add_variant(result, variant, options);
  }
  return result;
}

Count with_shrinkage(Count servers, double shrinkage) {
  return static_cast<Count>(std::ceil(static_cast<double>(servers) / (1 - shrinkage) * (1 - rounding_error)));
}

}  // namespace nstar::core
