// How few servers meet the constraints, and how much more load would they take?
#pragma once

#include <optional>
#include <string>
#include <vector>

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
  std::optional<Row> with_steady_servers;
};

/// Servers times the time that they work, summed over a profile.
struct ServerTime {
  double steady = 0;
  double servers = 0;
  double scheduled = 0;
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
};

struct PlanResult : ResultBase {
  Plan plan;
  /// In the order of the scenario's variants.
  std::vector<Plan> variants;
};

/// Ignores the scenario's own `servers`. Steady load is solved exactly where a solver applies, whatever the method.
/// Throws ScenarioError if there is no constraint to plan for.
PlanResult plan(const Scenario& scenario, const StudyOptions& options);

/// ceil(servers / (1 - shrinkage)), where rounding errors add no server: 21 at 30% is 30.
Count with_shrinkage(Count servers, double shrinkage);

}  // namespace nstar::core
