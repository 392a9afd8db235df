// What a finished search can say about its answer.
#pragma once

#include <string>
#include <vector>

#include "optimize/findings.hpp"
#include "optimize/search.hpp"

namespace nstar::core::search {

/// A search that has ended, with what it was asked.
struct Outcome {
  const Scenario& scenario;
  const std::vector<Metric>& row_metrics;
  const Race& race;
  const Space& space;
  bool mixing = false;
  std::optional<PointId> best;
};

/// The constraints with one of them given 10% more slack.
std::vector<Constraint> relaxed(std::vector<Constraint> constraints, std::size_t which);

Row row_of(const Outcome& outcome, PointId id);

/// Fills in the candidates, the frontier, the runners-up and those as good as the best.
void list_candidates(const Outcome& outcome, Findings& findings);

/// Which constraints bind, and what more slack would save. That takes a short further search for each that binds.
std::vector<ConstraintReport> report_constraints(const Outcome& outcome);

/// One for each range of the user's on whose edge the best setting lies, if the field could go further.
std::vector<std::string> edge_warnings(const Outcome& outcome);

}  // namespace nstar::core::search
