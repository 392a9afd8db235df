// The searches of a staffing problem: for steady load, for a day, and for the headroom of either answer.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "model/twins.hpp"
#include "optimize/staffing/binding.hpp"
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

/// The steady answer for each interval of the scenario's profile, taken alone at its own Poisson rate and mean
/// service. With
/// robust variants, it is the most that any of them needs.
std::vector<std::optional<Count>> steady_schedule(const StaffingProblem& problem);

using Schedule = std::vector<Count>;

struct DayOutcome {
  StaffingTrial trial;
  /// That of the trial, except after a rough pass, which leaves its last cuts for the next pass to check.
  Schedule schedule;
  /// The intervals where one server fewer could be neither accepted nor ruled out.
  std::vector<std::size_t> close_calls;
  /// For each interval.
  std::vector<Binding> bindings;
};

/// Over how many intervals a change of staff is felt: by those who arrived before it and still wait, and afterwards
/// until the calls and the queue that it left have cleared.
struct Influence {
  Influence(const StaffingProblem& problem, double mean_wait, double mean_sojourn);

  /// The length of the last pass's trials. Their number grows with the stride, so each runs for less.
  [[nodiscard]] Count full_length(const StaffingProblem& problem) const;

  /// How many earlier intervals feel the change.
  std::size_t before = 0;
  /// Intervals this far apart can be changed in one trial.
  std::size_t stride = 1;
};

/// By the waits of a trial that has run.
Influence influence_on(const StaffingProblem& problem, const StaffingTrial& trial);

/// The intervals that have arrivals. Only these are held to the constraints.
std::vector<Slice> open_intervals(const Profile& profile);

/// Those, then the days that have arrivals, and last the whole run.
std::vector<Slice> judged_slices(const StaffingProblem& problem);

/// The scenario's system with the schedule, not yet run. In closed time, the last shift stays for whoever is left.
StaffingTrial schedule_trial(const StaffingProblem& problem, Schedule schedule);

/// The schedule again, with 0 for each closed interval.
Schedule planned_schedule(const StaffingTrial& trial);

/// The fewest that each interval may have, whatever its own limits; and why, for an interval that has just those.
Schedule least_servers(const StaffingProblem& problem);
std::vector<Binding> bindings_at_floor(const StaffingProblem& problem, const Schedule& least);

/// From a trial with fewer servers in the interval, which has missed a need there or nearby.
Binding binding_in(const StaffingProblem& problem, const StaffingTrial& fewer, std::size_t interval);

/// The quick way of search_intervals, where it applies and succeeds. Otherwise it may still improve the schedule.
std::optional<DayOutcome> search_in_order(const StaffingProblem& problem, Schedule& schedule);

/// For the limits over each interval: adds servers until each meets its needs, and then removes those that can be
/// spared. If some interval cannot meet them, the trial holds the last schedule tried.
DayOutcome search_intervals(const StaffingProblem& problem, Schedule start);

/// The same, and then for those over each day and over the run, of which there must be one. `guide` is the problem, or
/// one like it, with an oracle that solves.
DayOutcome search_spans(const StaffingProblem& problem, const StaffingProblem& guide, const Schedule& start);

/// Whichever of the two the problem needs.
DayOutcome search_day(const StaffingProblem& problem, const StaffingProblem& guide, const Schedule& start);

/// The factor by which the arrivals of a trial that meets its constraints can grow before an estimate crosses its
/// limit, in any of the slices. Nullopt if a hundredfold growth breaks nothing, or the run is interrupted.
std::optional<double> find_headroom(const StaffingProblem& problem, const StaffingTrial& planned,
                                    std::span<const Slice> slices);

}  // namespace nstar::core::staffing
