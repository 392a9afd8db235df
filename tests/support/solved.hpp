// Scenarios from text, solved exactly.
#pragma once

#include "input/load.hpp"
#include "study/evaluate.hpp"
#include "support/catch.hpp"

namespace nstar::core::test {

inline Scenario scenario_of(const std::string& text) { return load_scenario_text(text, "test").scenario; }

inline StudyOptions exactly() {
  StudyOptions options;
  options.method = Method::exact;
  return options;
}

inline EvaluateResult solved(const std::string& text) { return evaluate(scenario_of(text), exactly()); }

inline double figure(const Row& row, const Metric& metric) {
  const Estimate estimate = row.metrics.at(metric);
  REQUIRE(estimate.low == estimate.high);
  return estimate.value;
}

inline double figure(const EvaluateResult& result, const Metric& metric) { return figure(result.row, metric); }

/// For a truth that has all its digits.
inline Approx closely(double truth) { return Approx(truth).epsilon(1e-8); }

/// For a truth that is rounded to six decimals.
inline Approx to_six_places(double truth) { return Approx(truth).epsilon(0).margin(6e-7); }

}  // namespace nstar::core::test
