// A scenario's autoscaler as a manifest: the user's own with the values changed, or a new one.
#pragma once

#include <string>
#include <vector>

#include "model/scenario.hpp"

namespace nstar::core {

namespace kube {
struct Manifest;
}

struct PrintedManifest {
  std::string bytes;
  /// Of the settings that the manifest has no place for.
  std::vector<std::string> warnings;
};

/// Throws ScenarioError if no values of the scenario's numbers would make it printable. `original` may be null.
void check_printable(const Scenario& scenario, const kube::Manifest* original);

/// For the scenario with these settings. Throws ScenarioError or InputError for a value that cannot be written.
PrintedManifest print_manifest(const Scenario& scenario, const Settings& tuned, const kube::Manifest* original);

}  // namespace nstar::core
