// What `optimize` changed, in the words of the autoscaler's own manifest.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/scenario.hpp"

namespace nstar::core {

/// "minReplicaCount" for policy.min_servers under KEDA. Nullopt for a field that is not an autoscaler's own.
std::optional<std::string> controller_term(const Scenario& scenario, const std::string& path);

/// As setting_text, but an autoscaler's own field is in the unit of its manifest: "300 s", "70%".
std::string controller_value(const Scenario& scenario, const Setting& setting);

struct ChangedSetting {
  std::string path;
  /// Nullopt if the scenario does not set it.
  std::optional<double> from;
  double to = 0;
};

/// Those of the settings that differ from the scenario's own.
std::vector<ChangedSetting> changed_settings(const Scenario& scenario, const Settings& settings);

/// "raise minReplicaCount from 0 to 1", and so on for each change that has an effect.
std::vector<std::string> change_clauses(const Scenario& scenario, const Settings& settings);

/// Empty unless the settings give an HPA its first `behavior`, which does more than they say.
std::string new_behavior_sentence(const Scenario& scenario, const Settings& settings);

}  // namespace nstar::core
