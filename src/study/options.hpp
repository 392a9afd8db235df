// What a caller chooses beyond the scenario.
#pragma once

#include <vector>

#include "oracle/simulation.hpp"
#include "study/result.hpp"

namespace nstar::core {

struct StudyOptions {
  Method method = Method::simulate;
  /// Named in --metrics: these are reported in rows, and run to the scenario's precision.
  std::vector<Metric> metrics;
  /// Rows report every metric.
  bool all_metrics = false;
  Resources resources;
  /// The study sets the scenario beside another in which customers retry.
  bool beside_retrials = false;
};

}  // namespace nstar::core
