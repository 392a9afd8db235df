#include "study/evaluate.hpp"

#include <array>

#include "model/capacity.hpp"
#include "oracle/exact.hpp"
#include "study/common.hpp"
#include "study/distributions.hpp"

namespace nstar::core {

EvaluateResult evaluate(const Scenario& scenario, const StudyOptions& options) {
  require_complete(scenario);
  require_no_fault(find_overload(scenario.system));

  const Request request{
      .metrics = full_metrics(scenario, options), .distributions = true, .by_interval = needs_slices(scenario)};
  const auto oracle = make_oracle(scenario, options);
  const auto experiment = oracle->start(request);
  const CandidateId id = experiment->add(scenario.system);
  PrecisionGoal goal = precision_goal(scenario, options);
  goal.gaussian_distance = std::holds_alternative<MarkovRenewal>(scenario.system.arrivals);
  const bool precise = run_until_precise(*experiment, std::array{id}, goal);
  require_no_fault(experiment->fault(id));

  const double confidence = scenario.run.confidence;
  EvaluateResult result{result_base(scenario, options, *oracle, precise),
                        {{},
                         status_over_spans(*experiment, id, scenario, confidence),
                         estimates(*experiment, id, scenario.system, request.metrics, confidence)},
                        experiment->distributions(id, {})};
  add_gaussian_distance(result.row.metrics, options.metrics, result.distributions);
  result.intervals = interval_rows(result, *oracle, *experiment, id, scenario, request.metrics);
  if (request.by_interval && !limits_over(scenario.constraints, Constraint::Over::day).empty())
    result.days = read_days(*experiment, id, scenario, request.metrics);
  result.periods = period_rows(*experiment, id, scenario, request.metrics);
  if (options.method == Method::simulate && !result.interrupted) {
    result.exact = quick_exact_metrics(scenario.system, request.metrics);
  }
  add_warnings(result, warnings_about(*experiment, id, scenario.constraints));
  warn_of_missing_metrics(result, options, {&result.row, 1});
  return result;
}

}  // namespace nstar::core
