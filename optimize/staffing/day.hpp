// The fewest servers in each interval of a profile, with the queue carried over.
#pragma once

#include <vector>

#include "optimize/staffing/trial.hpp"

namespace nstar::core::staffing {

using Schedule = std::vector<Count>;

struct DayOutcome {
  StaffingTrial trial;
  /// That of the trial, except after a rough pass, which leaves its last cuts for the next pass to check.
  Schedule schedule;
  /// The intervals where one server fewer could be neither accepted nor ruled out.
  std::vector<std::size_t> close_calls;
};

/// The intervals that have arrivals. Only these are held to the constraints.
std::vector<Slice> open_intervals(const Profile& profile);

/// The scenario's system with the schedule, not yet run.
StaffingTrial schedule_trial(const StaffingProblem& problem, Schedule schedule);

/// Adds servers until each interval meets the needs, and then removes those that can be spared. If some
/// interval cannot meet them, the trial holds the last schedule tried.
DayOutcome search_day(const StaffingProblem& problem, Schedule start);

}  // namespace nstar::core::staffing
