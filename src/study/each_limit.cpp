#include "study/each_limit.hpp"

#include <array>

#include "study/common.hpp"

namespace nstar::core {

std::vector<Status> status_of_each_limit(const EvaluateResult& result, const StudyOptions& options) {
  const Scenario& scenario = result.scenario;
  const auto all = [&](Status status) { return std::vector(scenario.constraints.size(), status); };
  if (result.interrupted) return all(Status::undecided);
  if (result.row.status == Status::feasible || scenario.constraints.size() <= 1) return all(result.row.status);

  const auto oracle = make_oracle(scenario, options);
  const auto experiment =
      oracle->start({.metrics = full_metrics(scenario, options), .by_interval = needs_slices(scenario)});
  const CandidateId id = experiment->add(scenario.system);
  run_until_precise(*experiment, std::array{id}, precision_goal(scenario, options));
  if (oracle->interrupted()) return all(Status::undecided);
  Scenario alone = scenario;
  const std::vector<Status> statuses = mapped(scenario.constraints, [&](const Constraint& constraint) {
    alone.constraints = {constraint};
    return status_over_spans(*experiment, id, alone, scenario.run.confidence);
  });
  // The two runs may stop at different lengths, and the second must not promise what the result does not.
  const bool are_all_met = std::ranges::count(statuses, Status::feasible) == std::ssize(statuses);
  return are_all_met ? all(Status::undecided) : statuses;
}

}  // namespace nstar::core
