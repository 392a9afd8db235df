// A scenario as the page holds it: a text that the user may edit, and where its files are.
#pragma once

#include "api/state.hpp"
#include "input/scenario/node.hpp"
#include "serve/workspace.hpp"

namespace nstar::core::serve {

struct Draft {
  Workspace* workspace;
  Home home;
  std::string text;

  /// Throws nstar::InputError.
  [[nodiscard]] nstar::Scenario load() const { return workspace->load(home, text); }
  [[nodiscard]] Draft with_text(std::string other) const { return {workspace, home, std::move(other)}; }
};

inline const LoadedScenario& loaded_of(const nstar::Scenario& scenario) { return *Access::state(scenario); }
inline const Scenario& model_of(const nstar::Scenario& scenario) { return loaded_of(scenario).scenario; }

/// The sections that say what to ask about a system, and so belong to no baseline or what-if.
inline bool is_about_study(std::string_view section) {
  return has_word({"name", "description", "constraints", "search", "variants", "robust", "run"}, normal_key(section));
}

/// Whether the two have one system, with the same prices, but for the rounding of numbers that were written.
bool describe_same_system(const Scenario& one, const Scenario& other);

/// The same for their limits and the settings of their runs.
bool describe_same_question(const Scenario& one, const Scenario& other);

}  // namespace nstar::core::serve
