// The grid of a sweep whose axes may be text, and the scenario at each of its points.
#pragma once

#include <map>
#include <string>
#include <variant>
#include <vector>

#include "input/load.hpp"

namespace nstar::core {

/// A number changes the model, but a text may change what is read: so the scenario is loaded anew for each choice of
/// texts, before anything runs.
class SweepGrid {
 public:
  /// One axis for each value of --vary. With an axis of text, the scenario must have kept its origin. Throws
  /// InputError, also for a text that is valid at no point.
  SweepGrid(const LoadedScenario& base, const std::vector<std::string>& arguments);

  [[nodiscard]] const std::vector<Axis>& axes() const { return axes_; }

  /// Without variants. Throws ScenarioError if the point's values do not go together.
  [[nodiscard]] Scenario scenario_at(const Settings& point) const;

  /// Those that are valid, before any number is changed.
  [[nodiscard]] std::vector<const Scenario*> scenarios() const;
  /// What their manifests leave in doubt.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  /// Whether the path is the cv or sd of a distribution whose family is varied. A family may need its cv to exist.
  [[nodiscard]] bool goes_with_family(const std::string& path) const;
  /// Whether a scenario depends on the path's value as it is loaded.
  [[nodiscard]] bool is_loaded(const std::string& path) const;
  [[nodiscard]] std::vector<double> key_of(const Settings& point) const;
  [[nodiscard]] LoadedScenario load(const LoadedScenario& texts_set, const Settings& point) const;
  void load_all(const LoadedScenario& base);
  void check_numbers_apply() const;

  std::vector<Axis> axes_;
  /// For each varied path, the option that varies it.
  std::map<std::string, std::string> options_;
  /// The paths of the distributions whose family is varied.
  std::vector<std::string> retyped_;
  std::map<std::vector<double>, std::variant<Scenario, InputError>> loaded_;
  std::vector<std::string> warnings_;
};

}  // namespace nstar::core
