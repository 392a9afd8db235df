// The optimiser's one entry point.
#pragma once

#include <string>
#include <vector>

#include "optimize/findings.hpp"
#include "oracle/oracle.hpp"

namespace nstar::core {

/// The oracle's phases. The search's confirmations take `confirmation_phase` and those after it.
inline constexpr std::uint64_t report_phase = 0;
inline constexpr std::uint64_t search_phase = 1;
inline constexpr std::uint64_t confirmation_phase = 2;

struct Choice {
  /// Its figures are those of the search, which favour whatever won.
  Findings findings;
  std::vector<std::string> warnings;
};

/// Finds the cheapest setting that meets the scenario's constraints. Rows report the given metrics. After an
/// interruption it returns what it knows. Throws ScenarioError if there is nothing to search or minimise, nothing
/// holds an automatic field back, or no setting is valid and stable.
Choice choose(Oracle& oracle, const Scenario& scenario, const std::vector<Metric>& row_metrics);

/// Sets each report's value and slack from the metrics of the best setting, or else the closest.
void update_slack(Findings& findings);

}  // namespace nstar::core
