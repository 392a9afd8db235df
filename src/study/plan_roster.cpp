// From a plan's schedule to shifts, and what those deliver.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "model/days.hpp"
#include "model/describe.hpp"
#include "study/common.hpp"
#include "study/planners.hpp"

namespace nstar::core {
namespace {

/// The inverse of with_shrinkage: the whole servers that so many people leave.
Count after_shrinkage(Count people, double shrinkage) {
  return static_cast<Count>(std::floor(static_cast<double>(people) * (1 - shrinkage) * (1 + 2 * rounding_error)));
}

void warn_of_shifts(ResultBase& notes, const Scenario& scenario) {
  const double interval = std::get<Profile>(scenario.system.arrivals).interval;
  const auto is_whole = [&](double time) { return std::abs(std::remainder(time, interval)) <= 1e-9 * interval; };
  const std::vector<staffing::PlacedShift> placed = staffing::possible_shifts(scenario);
  const std::vector<ShiftType>& types = scenario.plan.shifts.value().each;
  for (std::size_t type = 0; type < types.size(); ++type) {
    const ShiftType& shift = types[type];
    const auto fits = [&](const ShiftBreak& one) { return is_whole(one.after) && is_whole(one.length); };
    if (std::ranges::count(placed, type, &staffing::PlacedShift::type) == 0) {
      warn(notes,
           fmt::format(
               "the shift {} is never used: with a length of {:g} {}, it cannot lie within the open time and work a "
               "whole interval",
               in_quotes(shift.name), shift.length, name(scenario.time_unit)));
    } else if (!is_whole(shift.length) || (shift.breaks && !std::ranges::all_of(*shift.breaks, fits))) {
      warn(notes, fmt::format("the shift {} ends, or has a break, inside an interval, and its people do not count in "
                              "that interval at all; a shorter arrivals.interval may give a cheaper roster",
                              in_quotes(shift.name)));
    }
  }
}

/// On the same customers as the plan's schedule.
void try_roster(Planned& planned, Roster& roster, const PlanProblem& problem) {
  const Scenario& scenario = problem.scenario();
  const staffing::StaffingProblem& asked = problem.staffing();
  staffing::Schedule working;
  for (const Count people : roster.chosen.rostered)
    working.push_back(std::min(after_shrinkage(people, scenario.plan.shrinkage.at(working.size())), limits::servers));
  staffing::StaffingTrial trial = schedule_trial(asked, working);
  const std::vector<Slice> judged = staffing::judged_slices(asked);
  trial.run(asked.trial_length(), [&] {
    const auto is_clear = [&](Slice slice) { return trial.is_clear(staffing::Held::to_all, slice); };
    return shortfall(trial.experiment(), 0, asked.goal) <= 1 && std::ranges::all_of(judged, is_clear);
  });
  if (trial.has_fault() || asked.interrupted()) return;
  roster.row = {{}, Status::feasible, trial.row().metrics};
  for (const Slice slice : judged)
    roster.row.status = worse_of(roster.row.status, trial.status(staffing::Held::to_all, slice));
  roster.intervals = interval_rows_of(trial, problem);
  roster.days = day_rows_of(trial, problem);
  if (roster.row.status == Status::infeasible && roster.chosen.uncovered.empty()) {
    warn(planned.notes,
         "the roster covers the schedule, and yet misses a constraint, as its spare servers break a limit that "
         "more servers do not help to meet");
  }
}

}  // namespace

void add_roster(Planned& planned, const PlanProblem& problem, const StudyOptions& options) {
  const Scenario& scenario = problem.scenario();
  const auto& profile = std::get<Profile>(scenario.system.arrivals);
  Plan& plan = planned.plan;
  const auto should_stop = [&] { return options.resources.stop_requested && options.resources.stop_requested(); };
  Roster& roster = plan.roster.emplace();
  roster.chosen = staffing::choose_shifts(scenario, mapped(plan.intervals, &PlanInterval::scheduled), should_stop);
  for (const auto& [shift, count] : roster.chosen.lines)
    roster.paid_time += scenario.plan.shifts.value().each[shift.type].length * static_cast<double>(count);
  for (std::size_t i = 0; i < plan.intervals.size(); ++i) {
    const Count spare = std::max<Count>(roster.chosen.rostered[i] - plan.intervals[i].scheduled, 0);
    roster.spare_time += open_time(profile, i) * static_cast<double>(spare);
  }
  warn_of_shifts(planned.notes, scenario);
  try_roster(planned, roster, problem);
  plan.wage_bill = roster.chosen.cost;
  if (roster.chosen.uncovered.empty()) {
    if (roster.row.status == Status::infeasible) plan.status = Status::infeasible;
    return;
  }
  plan.wage_bill.reset();
  plan.status = roster.row.status = roster.chosen.must_fall_short ? Status::infeasible : Status::undecided;
}

}  // namespace nstar::core
