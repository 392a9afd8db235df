// How few servers meet the constraints, and how much more load would they take?
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optimize/staffing/binding.hpp"
#include "optimize/staffing/roster.hpp"
#include "study/intervals.hpp"
#include "study/periods.hpp"
#include "study/study.hpp"

namespace nstar::core {

struct PlanInterval : IntervalRow {
  /// For the interval alone, in steady state; nullopt if no number would do.
  std::optional<Count> servers_steady;
  /// With shrinkage.
  Count scheduled = 0;
  /// For a profile: how the interval fares if the whole day is staffed with `servers_steady`.
  std::optional<Row> with_steady_servers = {};
  /// For a profile.
  Binding binding = {};
};

/// Servers times the time that they work, summed over a profile.
struct ServerTime {
  double steady = 0;
  double servers = 0;
  double scheduled = 0;
};

/// The shifts that cover a schedule, and the service that they give once shrinkage is taken off.
struct Roster {
  staffing::ChosenShifts chosen;
  /// People times time: on shift, breaks included; and at work beyond those scheduled.
  double paid_time = 0;
  double spare_time = 0;
  /// These have no figures if the run was interrupted.
  Row row;
  std::vector<IntervalRow> intervals;
  std::vector<DayRow> days;
};

struct Plan {
  /// The variant's; empty for the scenario itself.
  std::string name;
  /// If infeasible, the intervals hold the last staffing that was tried.
  Status status = Status::undecided;
  /// Whether the staffing meets the constraints, by its estimates at least.
  bool is_found = true;
  /// Just one, unless the arrivals are a profile.
  std::vector<PlanInterval> intervals;
  /// Over all intervals together.
  Metrics metrics;
  /// The factor by which arrivals can grow before a constraint breaks; nullopt if none was found.
  std::optional<double> headroom;

  /// For steady load: one server fewer and one more.
  std::vector<Row> neighbours;
  /// The constraints that one server fewer does not meet; for a profile, those that no schedule could.
  std::vector<Constraint> binding;

  /// For a trace with a period.
  std::vector<PeriodRow> periods;
  /// How this staffing fares under each variant that `robust` names.
  std::vector<WhatIf> robust;

  /// For a profile.
  std::optional<ServerTime> server_time;
  /// The intervals where the runs could not tell whether one server fewer would do.
  std::vector<std::size_t> close_calls;
  /// False if each interval was taken alone.
  bool carries_over = true;
  std::vector<DayRow> days;
  std::optional<Roster> roster;

  /// The roster's cost, or else cost.server on those scheduled: over a profile, or for any other load per time.
  std::optional<double> wage_bill;

  [[nodiscard]] bool has_answer() const { return is_found && (!roster || roster->chosen.uncovered.empty()); }
};

struct PlanResult : ResultBase {
  Plan plan;
  /// In the order of the scenario's variants.
  std::vector<Plan> variants;
};

/// Ignores the scenario's own `servers`. Steady load is solved exactly where a solver applies, whatever the method.
/// Method::steady plans for the scenario's erlang_twin.
/// Throws ScenarioError if there is no constraint to plan for.
PlanResult plan(const Scenario& scenario, const StudyOptions& options);

/// ceil(servers / (1 - shrinkage)), where rounding errors add no server: 21 at 30% is 30.
Count with_shrinkage(Count servers, double shrinkage);

}  // namespace nstar::core
