// How a manifest spells its values.
#pragma once

#include <optional>
#include <string>

#include "input/manifest/part.hpp"

namespace nstar::core::kube {

enum class Form {
  whole,
  number,
  /// Whole, with the largest that Kubernetes can hold for `unlimited`.
  most_replicas,
  /// Whole, with 0 for `unlimited`.
  limit,
  whole_seconds,
  /// As Go writes them: 90s, 1m30s.
  duration,
  /// 70 for 70%.
  percentage,
  /// As Kubernetes writes them: 2500m, 1k.
  quantity,
  /// One of a field's choices, with a capital.
  choice,
};

/// The part's value as a scenario would have it.
std::string read_form(const Part& part, Form form);

/// The reverse, for a number. A time is in seconds, and `unlimited` is infinity. Nothing if the form cannot hold it.
std::optional<std::string> write_form(double value, Form form);

}  // namespace nstar::core::kube
