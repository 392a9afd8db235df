// What the studies of all commands take, and what their results have in common.
#pragma once

#include <string>
#include <vector>

#include "model/scenario.hpp"
#include "oracle/simulation.hpp"

namespace nstar::core {

/// `steady` is for `plan` alone.
enum class Method { simulate, exact, steady };

/// In the order of Method.
inline constexpr std::string_view method_names = "simulate exact steady";
inline std::string_view name(Method method) {
  return split_words(method_names, ' ').at(static_cast<std::size_t>(method));
}

/// What a caller chooses beyond the scenario.
struct StudyOptions {
  Method method = Method::simulate;
  /// Named in --metrics: these are reported in rows, and run to the scenario's precision.
  std::vector<Metric> metrics;
  /// Rows report every metric.
  bool all_metrics = false;
  Resources resources;
  /// The study sets the scenario beside another in which customers retry.
  bool beside_retrials = false;
  /// The same for one in which they abandon.
  bool beside_patience = false;
  /// For `optimize`: false if only the setting is wanted, without what explains it or tests it further.
  bool explains = true;
  /// For `compare` and `sweep`: each variant or row gets its distributions, from a further run.
  bool distributions = false;
};

/// How an answer fares under a variant. The row has no settings, and its status is against the variant's constraints.
struct WhatIf {
  Variant variant;
  Row row;
};

/// Each command's result derives from this.
struct ResultBase {
  Scenario scenario;
  std::vector<std::string> warnings;
  Method method = Method::simulate;
  /// Summed over all candidates.
  Count customers = 0;
  bool precision_met = false;
  bool interrupted = false;
  /// Whether it was a TimeLimit that interrupted it.
  bool timed_out = false;
};

}  // namespace nstar::core
