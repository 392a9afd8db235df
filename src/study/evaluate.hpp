// How does this system perform?
#pragma once

#include "model/state_distributions.hpp"
#include "study/intervals.hpp"
#include "study/periods.hpp"
#include "study/study.hpp"

namespace nstar::core {

struct EvaluateResult : ResultBase {
  /// Has no settings.
  Row row;
  Distributions distributions;
  /// For a profile.
  std::vector<IntervalRow> intervals{};
  /// For one with a limit over each day.
  std::vector<DayRow> days{};
  /// For arrivals with a period.
  std::vector<PeriodRow> periods{};
  /// Beside a simulation, what a solver gives for the same metrics; empty if none applies or it would take long.
  Metrics exact{};
};

/// Throws ScenarioError if the system is unstable, or a searched field has no value.
EvaluateResult evaluate(const Scenario& scenario, const StudyOptions& options);

}  // namespace nstar::core
