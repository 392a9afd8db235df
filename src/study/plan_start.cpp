// Where the search for a profile's schedule starts: the Erlang calculator's answer, and then the exact solver's.
#include <algorithm>
#include <cmath>

#include "model/days.hpp"
#include "model/twins.hpp"
#include "oracle/exact.hpp"
#include "study/planners.hpp"

namespace nstar::core {
namespace {

using staffing::Schedule;

StudyOptions solving(const StudyOptions& options, Method method) {
  return {.method = method, .metrics = {}, .resources = options.resources};
}

void hold_in_each_interval(Scenario& scenario) {
  for (Constraint& constraint : scenario.constraints) constraint.over.reset();
}

/// A limit that the solvers cannot give is left out; and so is a percentile's, for the quicker limit on a share. Of
/// the limits on classes, those of the least urgent ask most, and stand for all.
void make_plain(Scenario& scenario) {
  const auto rank = [&](const Constraint& one) { return find_class(scenario.system, one.metric.customer_class); };
  const auto last =
      scenario.constraints.empty() ? std::nullopt : rank(std::ranges::max(scenario.constraints, {}, rank));
  std::erase_if(scenario.constraints, [&](const Constraint& one) { return rank(one) && rank(one) != last; });
  for (Constraint& constraint : scenario.constraints) constraint.metric.customer_class.clear();
  scenario.system = plain_twin(std::move(scenario.system));
  scenario.constraints = mapped(scenario.constraints, linear_form);
  std::erase_if(scenario.constraints, [](const Constraint& one) { return !is_solved_in_profiles(one.metric.kind); });
}

/// Just above each interval's load, and by so many of its square roots.
Schedule above_load(const Scenario& scenario, double roots) {
  const auto& profile = std::get<Profile>(scenario.system.arrivals);
  Schedule schedule(profile.rates.size());
  for (const Slice slice : staffing::open_intervals(profile)) {
    const double load = staffing::peak_servers(alone_in_interval(scenario.system, *slice));
    schedule[*slice] = static_cast<Count>(load + roots * std::sqrt(load)) + 1;
  }
  return schedule;
}

/// By the Erlang calculator. The scenario must be its own twin.
std::vector<std::optional<Count>> erlang_answers(const Scenario& scenario, const StudyOptions& options) {
  const PlanProblem alone(changed_throughout(scenario, hold_in_each_interval), solving(options, Method::steady));
  Schedule start = above_load(scenario, 1);
  for (const Variant& variant : alone.scenario().variants)
    std::ranges::transform(start, above_load(*variant.scenario, 1), start.begin(), std::ranges::max);
  const staffing::DayOutcome found = staffing::search_intervals(alone.staffing(), start);
  std::vector<std::optional<Count>> answers(found.schedule.begin(), found.schedule.end());
  for (const Slice slice : staffing::open_intervals(std::get<Profile>(scenario.system.arrivals))) {
    if (alone.asks_the_impossible() || found.trial.status(staffing::Held::to_all, slice) != Status::feasible)
      answers[*slice].reset();
  }
  return answers;
}

Schedule filled_in(const std::vector<std::optional<Count>>& answers, const Scenario& scenario) {
  Schedule schedule = above_load(scenario, 0);
  for (std::size_t i = 0; i < schedule.size(); ++i) schedule[i] = answers[i].value_or(schedule[i]);
  return schedule;
}

/// The twin's schedule differs from its steady answers by what is carried over. The true system is taken to do so too.
void add_carry_over(PlanStart& start, const Scenario& plain, const StudyOptions& options) {
  const Scenario twin = changed_throughout(plain, [](Scenario& one) {
    one.system = with_one_mean_service(std::move(one.system));
    hold_in_each_interval(one);
  });
  const Schedule steady = filled_in(erlang_answers(twin, options), twin);
  const PlanProblem carried(twin, solving(options, Method::exact));
  const Schedule exact = staffing::search_intervals(carried.staffing(), steady).schedule;
  for (std::size_t i = 0; i < steady.size(); ++i) start.schedule[i] += exact[i] - steady[i];
}

}  // namespace

PlanStart find_start(const PlanProblem& problem, const StudyOptions& options) {
  const Scenario& scenario = problem.scenario();
  const bool is_solved = problem.oracle().is_exact();
  // So that a refusal is that of the method that was asked for.
  if (is_solved) staffing::schedule_trial(problem.staffing(), above_load(scenario, 1));
  PlanStart start;
  start.steady = is_solved ? erlang_answers(scenario, options) : staffing::steady_schedule(problem.staffing());
  start.schedule = start.steady_schedule = filled_in(start.steady, scenario);
  if (is_solved) return start;

  const Scenario plain = changed_throughout(scenario, make_plain);
  Method guide = Method::steady;
  try {
    if (is_quick_to_solve(plain.system) && !plain.constraints.empty() && !problem.asks_the_impossible()) {
      add_carry_over(start, plain, options);
      if (!std::holds_alternative<ServiceByInterval>(plain.system.service)) guide = Method::exact;
    }
  } catch (const NotSupported&) {
    start.schedule = start.steady_schedule;  // the twin is beyond the solver
  }
  start.guide = std::make_unique<PlanProblem>(plain, solving(options, guide));
  return start;
}

}  // namespace nstar::core
