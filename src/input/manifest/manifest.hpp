// What a ScaledObject, a HorizontalPodAutoscaler or a Knative Service says, and where it says it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/manifest/forms.hpp"

namespace nstar::core::kube {

/// A field of a scenario, and the part of the manifest that holds it, or would.
struct Binding {
  std::string path;
  Part part;
  Form form;
  /// Kubernetes wants a string there, even for a number.
  bool is_string = false;
};

/// A key of a trigger that says whether its metric counts the work in progress.
struct MetricSwitch {
  Part part;
  /// The value under which it counts only those who wait.
  bool for_waiting;
};

struct Manifest {
  YamlFile file;
  /// The name of the object, where the file's name is followed by one.
  std::string chosen_name = {};
  Part object = {};
  /// As a scenario would give them: `servers`, `concurrency` and `policy`. Their places are in the manifest.
  input::NodePtr settings = {};
  std::vector<Binding> bindings = {};

  /// These have no address where the kind of object has no such part.
  Part behavior = {};
  Part triggers = {};
  std::vector<Part> cron_triggers = {};
  std::optional<MetricSwitch> metric_switch = {};

  /// Why the manifest does not tell whom its metric counts. Unless the scenario does, that is a warning if `settings`
  /// has a likely `metric`, and an error if not.
  struct Doubt {
    Place place;
    std::string reason;
  };
  std::optional<Doubt> metric_doubt = {};
  std::vector<std::string> warnings = {};

  void give(const std::string& path, std::string text, const Place& place);
  /// For a map or a list, whose contents are given afterwards.
  void give_empty(const std::string& path, const Tree& shape, const Place& place);
  /// Gives the part's value, if it has one, and notes where it is.
  void bind(const std::string& path, const Part& part, Form form, bool is_string = false);
  /// Null if it has no place for the field.
  [[nodiscard]] const Binding* binding(std::string_view path) const;
  /// Empty if it does not give the field.
  [[nodiscard]] std::string given(const std::string& path) const;
};

/// Reads the file's one autoscaler, or the one of this name. Throws InputError.
Manifest read_manifest(YamlFile file, const std::string& name);

}  // namespace nstar::core::kube
