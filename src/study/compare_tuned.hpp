// How do the variants differ from the baseline, once each has its own best setting?
#pragma once

#include "study/compare.hpp"
#include "study/variant_search.hpp"

namespace nstar::core {

/// Tunes each scenario over its own search, and compares the tuned ones with the first. Under a TimeLimit the searches
/// and the comparison share the time evenly. Throws VariantError.
CompareResult compare_tuned(const std::vector<Variant>& scenarios, const StudyOptions& options);

/// The same for a scenario and its variants, for each of which `changes` has an entry. Throws ScenarioError.
CompareResult compare_tuned(const Scenario& scenario, const std::vector<ChangedPaths>& changes,
                            const StudyOptions& options);

}  // namespace nstar::core
