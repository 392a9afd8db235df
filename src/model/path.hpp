// Paths into a scenario, such as "arrivals.gaps.1.mean".
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/field_table.hpp"

namespace nstar::core {

/// Scales the arrivals. Of several changes it is made last, since any other could move the load.
inline constexpr std::string_view load_path = "load";

struct Path {
  /// Canonical keys, and indices from 0.
  std::vector<std::string> steps;
  /// The section that holds the last key.
  Section section = Section::none;
  /// The declaration of the last key that has one. Never null.
  const Field* field = nullptr;
  /// Numeric if the path can name one number.
  ValueRule rule;
  /// How many steps lead to the outermost distribution or process that the path goes into; 0 if there is none.
  std::size_t timing_depth = 0;

  [[nodiscard]] std::string text() const;
  /// The first `timing_depth` steps: "policy.setup" of "policy.setup.mean".
  [[nodiscard]] std::string timing() const;
};

/// Accepts any spelling of the keys. Throws ScenarioError, with a suggestion, if no scenario has such a path.
Path parse_path(std::string_view text);

/// "parent.step", or the step alone at the top level.
std::string join_path(std::string_view parent, std::string_view step);

/// The step as an index into a list, if it is one.
std::optional<std::size_t> list_index(std::string_view step);

/// The same text for two paths that set one thing: `mean` and `rate`, `cv` and `sd`, or `load` and `arrivals.rate`.
std::string path_identity(Path path);

/// Whether it goes into a distribution other than those of the arrivals and the service.
bool is_in_lone_distribution(const Path& path);

/// Whether it is policy.p, policy.N1 or policy.N2.
bool is_bilevel_path(std::string_view path);

}  // namespace nstar::core
