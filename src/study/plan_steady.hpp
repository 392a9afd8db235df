// The fewest servers for a load that does not follow a profile.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "study/plan_trial.hpp"

namespace nstar::core {

class SteadySearch {
 public:
  /// Whether a count must meet the constraints at the scenario's confidence, or only by its estimates.
  enum class Proof { bounds, estimates };

  SteadySearch(const PlanBench& bench, System system, Count depth, Proof proof);

  /// Starts from the guess, which affects only the time taken.
  std::optional<Count> fewest(Count guess);

  /// Made when first asked for, and not yet run then.
  StaffingTrial& trial(Count servers);

  /// After a search that found nothing: the count that came nearest to the limits.
  [[nodiscard]] Count closest() const;

 private:
  bool meets(Count servers, std::span<const Constraint> constraints);
  std::optional<Count> fewest_for_needs(Count least, Count guess);
  [[nodiscard]] Count fewest_stable() const;

  const PlanBench& bench_;
  System system_;
  Count depth_;
  Proof proof_;
  std::map<Count, StaffingTrial> trials_;
};

/// The steady answer for each interval of the scenario's profile, taken alone at its own Poisson rate.
std::vector<std::optional<Count>> steady_schedule(const PlanBench& bench);

}  // namespace nstar::core
