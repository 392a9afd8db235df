// The fewest servers for a load that does not follow a profile.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "optimize/staffing/trial.hpp"

namespace nstar::core::staffing {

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
  bool meets(Count servers, std::span<const Constraint> constraints);
  std::optional<Count> fewest_for_needs(Count least, Count guess);

  const StaffingProblem& problem_;
  System system_;
  Count length_;
  Proof proof_;
  std::map<Count, StaffingTrial> trials_;
};

/// The steady answer for each interval of the scenario's profile, taken alone at its own Poisson rate.
std::vector<std::optional<Count>> steady_schedule(const StaffingProblem& problem);

}  // namespace nstar::core::staffing
