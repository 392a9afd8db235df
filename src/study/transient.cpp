#include "study/transient.hpp"

#include <array>
#include <functional>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "fields/keys.hpp"
#include "model/periods.hpp"
#include "model/scenario_metrics.hpp"
#include "model/slots.hpp"
#include "oracle/crowding.hpp"
#include "study/common.hpp"

namespace nstar::core {
namespace {

/// Any other metric averages over customers, cycles or events, and has no value at an instant.
bool is_instant(const Metric& metric) { return info(metric.kind).is_state; }

PrecisionGoal transient_goal(const Scenario& scenario, const StudyOptions& options, std::span<const Metric> known) {
  for (const Metric& metric : options.metrics) {
    if (is_instant(metric)) continue;
    Words names;
    for (const Metric& one : known) {
      if (one.customer_class.empty()) names.push_back(info(one.kind).name);
    }
    refuse("transient", fmt::format("{} has no value at an instant; with `transient`, --metrics takes {}", name(metric),
                                    fmt::join(names, ", ")));
  }
  PrecisionGoal goal = precision_goal(scenario, options);
  std::erase_if(goal.relative, [](const Metric& metric) { return !is_instant(metric); });
  std::erase_if(goal.constraints, [](const Constraint& constraint) { return !is_instant(constraint.metric); });
  return goal;
}

}  // namespace

TransientResult transient(const Scenario& scenario, const StudyOptions& options) {
  require_complete(scenario);
  Scenario judged = scenario;
  std::erase_if(judged.constraints, [](const Constraint& one) { return !info(one.metric.kind).is_state; });
  require_limits_over_run(judged, "transient");
  if (!scenario.transient || scenario.transient->times.empty()) {
    refuse("transient",
           "the scenario gives no times to look at; add a line such as "
           "`transient: {times: [1, 5, 10], initial: 0}`");
  }
  const std::vector<double>& times = scenario.transient->times;
  Request request{.metrics = with_those_of_classes(all_metrics({}), scenario.system),
                  .distributions = true,
                  .transient = scenario.transient};
  std::erase_if(request.metrics, std::not_fn(is_instant));
  PrecisionGoal goal = transient_goal(scenario, options, request.metrics);
  goal.slices = times.size();
  // A queue that would grow too long to simulate is beyond the exact solver too.
  require_no_fault(foresee_crowding(flattened(scenario.system), *scenario.transient));

  const auto oracle = make_oracle(scenario, options);
  const auto experiment = oracle->start(request);
  const CandidateId id = experiment->add(scenario.system);
  const bool precise = run_until_precise(*experiment, std::array{id}, goal);
  require_no_fault(experiment->fault(id));

  const double confidence = scenario.run.confidence;
  TransientResult result{result_base(scenario, options, *oracle, precise), {}};
  if (periods_of(scenario.system) != nullptr) {
    warn(result,
         "the times are those of this very log, from the start of its first period, so the intervals cover "
         "simulation noise only, and not the variation between periods");
  }
  for (std::size_t slice = 0; slice < times.size(); ++slice) {
    result.times.push_back({times[slice],
                            {{},
                             status(*experiment, id, goal.constraints, confidence, slice),
                             estimates(*experiment, id, scenario.system, request.metrics, confidence, slice)},
                            experiment->distributions(id, slice)});
  }
  add_warnings(result, experiment->warnings(id));
  return result;
}

}  // namespace nstar::core
