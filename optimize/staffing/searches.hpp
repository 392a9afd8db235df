// The searches of a staffing problem: for steady load, for a day, and for the headroom of either answer.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "optimize/staffing/trial.hpp"

namespace nstar::core::staffing {

/// Finds the fewest servers for a load that does not follow a profile.
class SteadySearch {
 public:
  /// No trial gets more than `length` customers.
  SteadySearch(const StaffingProblem& problem, System system, Count length, Proof proof);

  /// Starts from the guess, which affects only the time taken.
  std::optional<Count> fewest(Count guess);

  /// The trial of this count. If it is new, it has not run yet.
  StaffingTrial& trial(Count servers);

  /// After a search that found nothing: the count that came nearest to the limits.
  [[nodiscard]] Count closest() const;

 private:
  bool meets(Count servers, Held held);
  std::optional<Count> fewest_for_needs(Count least, Count guess);

  const StaffingProblem& problem_;
  System system_;
  Count length_;
  Proof proof_;
  std::map<Count, StaffingTrial> trials_;
};

/// The steady answer for each interval of the scenario's profile, taken alone at its own Poisson rate. With
/// robust variants, it is the most that any of them needs.
std::vector<std::optional<Count>> steady_schedule(const StaffingProblem& problem);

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

/// The factor by which the arrivals of a trial that meets its constraints can grow before an estimate crosses its
/// limit, in any of the slices. Nullopt if a hundredfold growth breaks nothing, or the run is interrupted.
std::optional<double> find_headroom(const StaffingProblem& problem, const StaffingTrial& planned,
                                    std::span<const Slice> slices);

}  // namespace nstar::core::staffing
