#include "model/features.hpp"
#include "model/path.hpp"
#include "optimize/problems/mixture.hpp"
#include "optimize/space/space.hpp"
#include "support/catch.hpp"
#include "synthetic_oracle.hpp"

namespace nstar::core::testing {
namespace {

using search::Part;
using search::Point;

search::OneScenario plain_problem(const Scenario& scenario) {
  return {scenario, search::initial_space(scenario, false)};
}

/// A kind of problem that the optimiser does not have: the one limit must also hold with half the arrivals.
class AlsoWhenQuiet final : public search::Problem {
 public:
  explicit AlsoWhenQuiet(const Scenario& scenario)
      : Problem(plain_problem(scenario)),
        usual_(plain_problem(scenario)),
        quiet_(plain_problem(with(scenario, {{"arrivals.rate", arrival_rate(scenario.system.arrivals) / 2}}))) {
    constraints.push_back(scenario.constraints.at(0));
  }

  [[nodiscard]] std::variant<std::vector<Part>, Fault> parts(const Point& point) const override {
    return std::vector<Part>{{{point[0], 0}, usual_.system_at(point)}, {{point[0], 1}, quiet_.system_at(point)}};
  }
  [[nodiscard]] std::optional<Measured> measure(const Point& /*point*/, const search::Query& query,
                                                search::PartFigures figures) const override {
    return (*figures[query.constraint.value_or(0)])[query.metric];
  }

 private:
  search::OneScenario usual_;
  search::OneScenario quiet_;
};

double solved_value(const search::Problem& problem) {
  SyntheticOracle oracle(mg1_truth);
  search::Solver solver(oracle, problem, {});
  const search::Answer answer = solver.solve({});
  CHECK(answer.is_confirmed);
  CHECK(answer.is_decided);
  return solver.race().trial().point(answer.best.value()).at(0);
}

}  // namespace

TEST_CASE("the solver takes a problem whose constraints are on different systems") {
  // The mean wait is 0.5 + (N - 1) / 2 as given, and 1/6 + (N - 1) when quiet. Only the limit holds N back.
  Scenario scenario = mg1_scenario(5000);
  scenario.system.arrivals = Renewal{Exponential{1}};
  scenario.system.service = Distribution(Exponential{0.5});
  scenario.search = {range_of("policy.N", 1, 30)};
  scenario.constraints = {at_most(MetricKind::mean_wait, 5.7)};
  CHECK(solved_value(plain_problem(scenario)) == 11);
  CHECK(solved_value(AlsoWhenQuiet(scenario)) == 6);
}

TEST_CASE("a different objective gives a different answer") {
  Scenario scenario = mg1_scenario(5000);
  scenario.search = {range_of("policy.N", 3, 30)};
  search::OneScenario problem = plain_problem(scenario);
  problem.objective = {MetricKind::mean_wait};
  CHECK(solved_value(problem) == 3);
}

TEST_CASE("the mixture is used only for the features and metrics that it supports") {
  Scenario scenario = mg1_scenario(50);
  scenario.system.arrivals = Renewal{Exponential{1}};
  scenario.search = {range_of("policy.N1", 1, 5), range_of("policy.N2", 1, 5), automatic("policy.p")};
  const auto mixes = [&](const Settings& settings, const std::vector<Metric>& metrics = {}) {
    return as_mixture(plain_problem(with(scenario, settings)), metrics) != nullptr;
  };
  CHECK(mixes({}));
  CHECK(mixes({{"policy.min_servers", 0}, {"policy.idle_timeout", 2}, {"policy.T", 3}, {"waiting_room", 9}}));
  CHECK_FALSE(mixes({{"policy.poll", 1}}));
  CHECK_FALSE(mixes({{"policy.per_server", 1}}));
  CHECK_FALSE(mixes({{"servers", 2}, {"policy.min_servers", 1}}));
  CHECK_FALSE(mixes({}, {{MetricKind::sd_wait}}));
  CHECK_FALSE(mixes({}, {{MetricKind::attempt_abandon_probability}}));
  scenario.system.arrivals = Renewal{Deterministic{1}};
  CHECK(mixes({}));
  CHECK_FALSE(mixes({{"policy.T", 3}}));
}

TEST_CASE("every setting that declares an effect has an automatic range, and an item of a schedule has none") {
  Scenario scenario = mg1_scenario(50);
  scenario.system.cost.running = 1;
  scenario.system.policy.emplace().n = 3;  // which leaves off_at some room below it
  for_each_setting(Policy{}, [&](const Field& field, bool /*is_given*/) {
    // Those of the real autoscalers move in steps, and study/steps_test.cpp has them.
    if (field.tuning.effect == Effect::unknown || Features{field.feature}.is_within(timed_policies)) return;
    INFO(field.name);
    scenario.search = {automatic(join_path("policy", field.name))};
    const search::Axis axis = search::initial_space(scenario, false).at(0);
    CHECK(axis.min < axis.max);
    CHECK(axis.continuous == (field.rule.quantity == Quantity::duration));
  });
  CHECK(search::declaration_of("servers").tuning.effect == Effect::serves);
  CHECK(search::declaration_of("servers.0").tuning.effect == Effect::unknown);
}

}  // namespace nstar::core::testing
