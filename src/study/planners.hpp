// The steps of `plan`: for a steady load, for a profile, and from its schedule to a roster.
#pragma once

#include "study/plan.hpp"
#include "study/plan_problem.hpp"

namespace nstar::core {

/// A plan, and what its result must say of it.
struct Planned {
  Plan plan = {};
  /// Gathers the warnings.
  ResultBase notes = {};
  bool is_precise = true;
  /// Whether no figure of it was simulated.
  bool is_solved = false;
};

Planned plan_steady_load(const PlanProblem& problem);
Planned plan_profile(const PlanProblem& problem, const StudyOptions& options);

/// Chooses the shifts for a plan that was found, and tries them.
void add_roster(Planned& planned, const PlanProblem& problem, const StudyOptions& options);

/// Where the runs can tell neither way.
void warn_of_no_proof(ResultBase& notes, const PlanProblem& problem);

/// A trial's row for each interval, and for each day; their statuses cover the robust variants too. Closed intervals
/// have no servers.
std::vector<IntervalRow> interval_rows_of(const staffing::StaffingTrial& trial, const PlanProblem& problem);
std::vector<DayRow> day_rows_of(const staffing::StaffingTrial& trial, const PlanProblem& problem);

/// What the search of a profile starts from.
struct PlanStart {
  /// For each interval alone, under all the limits; nullopt where no number would do.
  std::vector<std::optional<Count>> steady;
  /// The same, but an interval with no steady answer is just above its load.
  staffing::Schedule steady_schedule;
  /// With the carry-over that the exponential twin shows.
  staffing::Schedule schedule;
  /// A solved twin, which ranks the servers under a limit for a longer span. Null if the problem is solved itself.
  std::unique_ptr<PlanProblem> guide;
};
PlanStart find_start(const PlanProblem& problem, const StudyOptions& options);

}  // namespace nstar::core
