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

/// How many of the times before the goal's first it takes to include all that would fall short of it.
std::size_t times_short_of(const Experiment& experiment, const PrecisionGoal& goal) {
  std::size_t count = goal.first_slice;
  while (count > 0 && slice_shortfall(experiment, 0, goal, count - 1) <= 1) --count;
  return count;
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
  // A queue that would grow too long to simulate is beyond the exact solver too.
  require_no_fault(foresee_crowding(flattened(scenario.system), *scenario.transient));

  const auto oracle = make_oracle(scenario, options);
  const double confidence = scenario.run.confidence;
  std::vector<Snapshot> rows(times.size());
  std::vector<std::string> warnings;
  bool precise = true;
  // The earliest times have the smallest means, and need the most replications. Once the later ones are precise, those
  // go on in an experiment of their own, whose replications are far shorter.
  for (std::size_t left = times.size(); left > 0;) {
    goal.slices = left;
    request.transient->times.resize(left);
    const auto experiment = oracle->start(request);
    constexpr double early_share = 0.25;
    goal.first_slice =
        static_cast<std::size_t>(std::ranges::lower_bound(times, early_share * times[left - 1]) - times.begin());
    precise = run_until_precise(*experiment, std::array{experiment->add(scenario.system)}, goal) && precise;
    left = times_short_of(*experiment, goal);
    if (left > 0 && (scenario.run.customers || oracle->interrupted())) {
      precise = false;
      left = 0;
    }
    require_no_fault(experiment->fault(0));
    if (oracle->interrupted() && goal.slices < times.size()) break;
    for (std::size_t slice = 0; slice < goal.slices; ++slice) {
      rows[slice] = {times[slice],
                     {{},
                      status(*experiment, 0, goal.constraints, confidence, slice),
                      estimates(*experiment, 0, scenario.system, request.metrics, confidence, slice)},
                     experiment->distributions(0, slice)};
    }
    std::ranges::move(experiment->warnings(0), std::back_inserter(warnings));
  }

  TransientResult result{result_base(scenario, options, *oracle, precise), std::move(rows)};
  if (periods_of(scenario.system) != nullptr) {
    warn(result,
         "the times are those of this very log, from the start of its first period, so the intervals cover "
         "simulation noise only, and not the variation between periods");
  }
  add_warnings(result, warnings);
  return result;
}

}  // namespace nstar::core
