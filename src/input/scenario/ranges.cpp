#include "input/scenario/ranges.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "model/fields.hpp"

namespace nstar::core::input {
namespace {

/// Refuses a cv or sd that can move neither down nor up, which would make every candidate invalid.
void check_spread_is_free(const std::string& path, const Scenario& scenario) {
  const double spread = value_at(scenario, path).value_or(1);
  if (spread == infinity) return;
  try {
    with(scenario, {{path, spread > 0 ? spread * 0.999 : 1e-3}});
  } catch (const ScenarioError&) {
    with(scenario, {{path, spread * 1.001 + 1e-3}});
  }
}

}  // namespace

Path parse_system_path(std::string_view text) {
  Path path = parse_path(text);
  if (has_word({"run", "plan", "transient", "constraints", "search", "variants"}, path.steps.front())) {
    refuse(text, fmt::format("{} is no part of the system, so it cannot be searched or varied; change it with --set",
                             path.text()));
  }
  if (!is_numeric(path.rule)) {
    refuse(text, fmt::format("{} is not a number; name a numeric field by its whole path, such as policy.N or "
                             "service.mean",
                             path.text()));
  }
  return path;
}

void check_distinct(const Path& path, const std::vector<Path>& earlier) {
  const std::string text = path.text();
  const std::string identity = path_identity(path);
  for (const Path& other : earlier) {
    const std::string other_text = other.text();
    const bool rival_thresholds =
        (text == "policy.N" && is_bilevel_path(other_text)) || (other_text == "policy.N" && is_bilevel_path(text));
    if (rival_thresholds || identity == path_identity(other)) {
      refuse(text, fmt::format("{} and {} set the same thing twice; keep one", other_text, text));
    }
  }
}

void check_applies(const Path& path, const std::vector<Path>& all, const Scenario& scenario) {
  const std::string text = path.text();
  domain(scenario, text);
  if (path_identity(path).ends_with(".cv")) check_spread_is_free(text, scenario);
  const auto require = [&](std::string_view needed) {
    if (value_at(scenario, needed)) return;
    if (std::any_of(all.begin(), all.end(), [&](const Path& other) { return same_key(path_identity(other), needed); }))
      return;
    refuse(text, fmt::format("{} needs {} as well; give that a value or a range too", text, needed));
  };
  if (is_bilevel_path(text)) {
    for (const std::string_view part : {"policy.p", "policy.N1", "policy.N2"}) require(part);
  }
  if (text.starts_with("retrial.")) require("retrial.delay.mean");
  if (text.starts_with("batch.")) require("batch.max");
  if (text.starts_with("breakdowns.")) {
    for (const std::string_view part : {"breakdowns.up.mean", "breakdowns.repair.mean"}) require(part);
  }
  if (is_in_lone_distribution(path)) require(path.timing() + ".mean");
}

ValueRule step_rule(const ValueRule& field) { return {.quantity = field.quantity, .min_excluded = true}; }

// The allowance keeps the last point of 0.1..0.7:0.2, where the quotient is just below 3.
double grid_size(double min, double max, double step) { return std::floor((max - min) / step + 1e-9) + 1; }

void check_grid_size(double points) {
  if (points <= static_cast<double>(limits::candidates)) return;
  refuse("", fmt::format("the grid has {:.12g} points, above the limit of {} candidates; narrow a range, or use a "
                         "larger step",
                         points, limits::candidates));
}

}  // namespace nstar::core::input
