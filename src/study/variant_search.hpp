// What to tune in a variant, given what its scenario tunes.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/scenario.hpp"

namespace nstar::core {

/// The canonical paths that a variant overrides: "policy", "cost.startup", "search.policy.N".
using ChangedPaths = std::vector<std::string>;

struct VariantSearch {
  /// Nullopt for the default search of `optimize`; empty if there is nothing to tune.
  std::optional<std::vector<SearchField>> fields;
  std::vector<std::string> warnings{};
};

/// A variant's own `search`, if it gives one. Otherwise the base's, less the fields that the variant changes or
/// removes, and with the policy's triggers that only the variant has. docs/reference/commands.md has the rules.
VariantSearch search_of_variant(const Scenario& base, const Scenario& variant, const ChangedPaths& changes);

/// The value of a field; nullopt if the scenario has none, or could have none.
std::optional<double> value_if_any(const Scenario& scenario, std::string_view path);

}  // namespace nstar::core
