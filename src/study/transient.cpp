#include "study/transient.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "oracle/crowding.hpp"
#include "study/common.hpp"

namespace nstar::core {
namespace {

/// The others average over customers or cycles, and have no value at an instant.
constexpr std::array instant_metrics{Metric{MetricKind::mean_in_system}, Metric{MetricKind::sd_in_system},
                                     Metric{MetricKind::mean_in_queue},  Metric{MetricKind::mean_in_orbit},
                                     Metric{MetricKind::mean_busy},      Metric{MetricKind::utilization},
                                     Metric{MetricKind::on_fraction},    Metric{MetricKind::full_fraction}};

bool is_instant(const Metric& metric) {
  return std::find(instant_metrics.begin(), instant_metrics.end(), metric) != instant_metrics.end();
}

PrecisionGoal transient_goal(const Scenario& scenario, const StudyOptions& options, std::size_t times) {
  for (const Metric& metric : options.metrics) {
    if (is_instant(metric)) continue;
    std::vector<std::string> names;
    names.reserve(instant_metrics.size());
    for (const Metric& known : instant_metrics) names.push_back(name(known));
    throw ScenarioError({Fault::Kind::invalid, "transient",
                         fmt::format("{} has no value at an instant; with `transient`, --metrics takes {}",
                                     name(metric), fmt::join(names, ", "))});
  }
  PrecisionGoal goal = precision_goal(scenario, options);
  std::erase_if(goal.relative, [](const Metric& metric) { return !is_instant(metric); });
  std::erase_if(goal.constraints, [](const Constraint& constraint) { return !is_instant(constraint.metric); });
  goal.slices = times;
  return goal;
}

}  // namespace

TransientResult transient(const Scenario& scenario, const StudyOptions& options) {
  require_complete(scenario);
  if (!scenario.transient || scenario.transient->times.empty()) {
    throw ScenarioError({Fault::Kind::invalid, "transient",
                         "the scenario gives no times to look at; add a line such as "
                         "`transient: {times: [1, 5, 10], initial: 0}`"});
  }
  const std::vector<double>& times = scenario.transient->times;
  const PrecisionGoal goal = transient_goal(scenario, options, times.size());
  // Such a crowd is beyond the exact solver too.
  require_no_fault(foresee_crowding(scenario.system, *scenario.transient));

  Request request;
  request.metrics.assign(instant_metrics.begin(), instant_metrics.end());
  request.distributions = true;
  request.transient = scenario.transient;
  const auto oracle = make_oracle(scenario, options);
  const auto experiment = oracle->start(request);
  const CandidateId id = experiment->add(scenario.system);
  const bool precise = run_until_precise(*experiment, std::array{id}, goal);
  require_no_fault(experiment->fault(id));

  const double confidence = scenario.run.confidence;
  TransientResult result{result_base(scenario, options, *oracle, precise), {}};
  for (std::size_t slice = 0; slice < times.size(); ++slice) {
    result.times.push_back({times[slice],
                            {{},
                             status(*experiment, id, goal.constraints, confidence, slice),
                             estimates(*experiment, id, scenario.system, request.metrics, confidence, slice)},
                            experiment->distributions(id, slice)});
  }
  for (std::string& warning : experiment->warnings(id)) warn(result, std::move(warning));
  return result;
}

}  // namespace nstar::core
