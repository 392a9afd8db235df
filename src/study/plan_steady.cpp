// The plan for a load that does not follow a profile.
#include <algorithm>
#include <array>
#include <cmath>

#include "model/load.hpp"
#include "study/common.hpp"
#include "study/planners.hpp"

namespace nstar::core {
namespace {

using staffing::StaffingTrial;

/// One server fewer and one more, and the constraints that one fewer does not meet.
void add_neighbours(Plan& plan, staffing::SteadySearch& search, Count servers, const Scenario& scenario) {
  const Count length = search.trial(servers).length_for_others();
  for (const Count count : {servers - 1, servers + 1}) {
    if (count == 0) continue;
    search.trial(count).run(length);
    plan.neighbours.push_back(search.trial(count).row());
  }
  if (servers == 1 || search.trial(servers - 1).has_fault()) return;
  const StaffingTrial& fewer = search.trial(servers - 1);
  std::ranges::copy_if(scenario.constraints, std::back_inserter(plan.binding),
                       [&](const Constraint& one) { return fewer.status(one) != Status::feasible; });
  if (plan.neighbours.front().status == Status::undecided) plan.close_calls = {0};
}

}  // namespace

Planned plan_steady_load(const PlanProblem& problem) {
  const Scenario& scenario = problem.scenario();
  const staffing::StaffingProblem& asked = problem.staffing();
  const double load = staffing::peak_servers(scenario.system);
  const Count longest = scenario.run.customers.value_or(scenario.run.max_customers);
  staffing::SteadySearch search(asked, scenario.system, longest, staffing::Proof::bounds);
  Planned planned;
  std::optional<Count> fewest;
  // A longer run may take back what a shorter one seemed to prove, and then the search goes on.
  while ((fewest = search.fewest(std::llround(load + std::sqrt(load))))) {
    const StaffingTrial& found = search.trial(*fewest);
    planned.is_precise = run_until_precise(found.experiment(), std::array<CandidateId, 1>{0}, asked.goal);
    if (found.status(staffing::Held::to_all) == Status::feasible || asked.interrupted()) break;
  }
  const Count servers = fewest ? *fewest : search.closest();
  const StaffingTrial& trial = search.trial(servers);
  planned.is_solved = trial.is_solved();
  if (!trial.has_fault()) add_warnings(planned.notes, warnings_about(trial.experiment(), 0, scenario.constraints));

  Plan& plan = planned.plan;
  const Row row = trial.row();
  const bool cannot_tell = row.status == Status::undecided && !problem.asks_the_impossible();
  plan.status = fewest || cannot_tell ? row.status : Status::infeasible;
  plan.is_found = fewest.has_value();
  if (!fewest && cannot_tell) warn_of_no_proof(planned.notes, problem);
  plan.metrics = row.metrics;
  plan.robust = problem.what_ifs(trial, std::array{Slice{}});
  const Count scheduled = with_shrinkage(servers, scenario.plan.shrinkage.common);
  plan.intervals.push_back({{0, arrival_rate(scenario.system.arrivals), servers, row}, fewest, scheduled});
  if (!trial.has_fault()) plan.periods = period_rows(trial.experiment(), 0, problem.staffed(trial), asked.metrics);
  if (!fewest || asked.interrupted()) return planned;
  if (scenario.system.cost.server > 0) plan.wage_bill = scenario.system.cost.server * static_cast<double>(scheduled);
  add_neighbours(plan, search, servers, scenario);
  plan.headroom = find_headroom(asked, trial, std::array{Slice{}});
  return planned;
}

}  // namespace nstar::core
