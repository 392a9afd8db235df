#include "support/catch.hpp"
#include "synthetic_oracle.hpp"

namespace nstar::core::testing {
namespace {

std::vector<double> first_settings(const Findings& findings, const std::vector<std::size_t>& indices) {
  std::vector<double> values;
  values.reserve(indices.size());
  for (const std::size_t index : indices) values.push_back(findings.candidates.at(index).settings.at(0).value);
  return values;
}

/// The cost is 0.3125 + N / 2 + 50 / N, and the wait N - 0.375.
Scenario thresholds_up_to(double max, std::vector<Constraint> constraints = {}) {
  Scenario scenario = mg1_scenario(200);
  scenario.search = {range_of("policy.N", 1, max)};
  scenario.constraints = std::move(constraints);
  return scenario;
}

}  // namespace

TEST_CASE("a binding constraint has its slack priced, and a loose one does not") {
  SyntheticOracle oracle(mg1_truth);
  const Scenario scenario =
      thresholds_up_to(20, {at_most(MetricKind::mean_wait, 5.4), at_most(MetricKind::startup_rate, 1)});
  const Findings found = choose_with(oracle, scenario).findings;
  const ConstraintReport& wait = found.constraints.at(0);
  CHECK(wait.binds);
  CHECK(wait.slack == Approx(5.4 - 4.625).margin(0.08));
  CHECK(wait.relaxed_limit == 5.94);
  CHECK(wait.relaxed_settings == Settings{{"policy.N", 6}});
  CHECK(wait.relaxed_saving.value().value == Approx(10 - 50.0 / 6 - 0.5).margin(0.08));
  CHECK_FALSE(found.constraints.at(1).binds);
  CHECK_FALSE(found.constraints.at(1).relaxed_saving);
  CHECK(first_settings(found, found.runners_up) == std::vector<double>{4, 3, 2, 1});
}

TEST_CASE("slack is priced on continuous fields too") {
  for (const Problem& problem : {tight_free_coin({}), continuous_timer({}, {at_most(MetricKind::mean_wait, 6)})}) {
    INFO(problem.name);
    SyntheticOracle oracle(mg1_truth);
    const Findings found = choose_with(oracle, problem.scenario).findings;
    const ConstraintReport& report = found.constraints.at(0);
    REQUIRE(report.relaxed_saving);
    const Truth loose = problem.truth_at(report.relaxed_settings);
    const double saving =
        problem.truth_at(found.best.value().settings).at(MetricKind::cost_rate) - loose.at(MetricKind::cost_rate);
    CHECK(loose.at(MetricKind::mean_wait) == Approx(report.relaxed_limit).epsilon(0.015));
    CHECK(report.relaxed_saving->value == Approx(saving).epsilon(0.1));
  }
}

TEST_CASE("the frontier and the settings as good as the best") {
  Scenario scenario = thresholds_up_to(20);
  scenario.run.tolerance = 0.01;
  SyntheticOracle oracle(mg1_truth, {}, 0);
  const Choice choice = choose_with(oracle, scenario);
  const Findings& found = choice.findings;
  CHECK(first_settings(found, found.frontier) == std::vector<double>{10, 9, 8, 7, 6, 5, 4, 3, 2, 1});
  CHECK(first_settings(found, found.as_good) == std::vector<double>{11, 9});
  CHECK(found.guarantee == Guarantee::global);
  CHECK(choice.warnings.empty());
}

TEST_CASE("an optimum on the edge of a range gets a warning, unless the field ends there") {
  SyntheticOracle oracle(mg1_truth);
  Scenario scenario = thresholds_up_to(6);
  CHECK(choose_with(oracle, scenario).warnings.at(0).find("policy.N is 6, on the upper edge") != std::string::npos);
  scenario.system.cost.startup = 0;
  CHECK(choose_with(oracle, scenario).warnings.empty());

  scenario = continuous_timer({}).scenario;
  scenario.search = {range_of("policy.T", 30, 90)};
  CHECK(choose_with(oracle, scenario).warnings.at(0).find("policy.T is 30, on the lower edge") != std::string::npos);
}

TEST_CASE("when nothing is feasible, the closest setting says by how much it misses") {
  const std::vector limits{at_most(MetricKind::mean_wait, 0.5)};
  Scenario thresholds = mg1_scenario(200);
  thresholds.constraints = limits;
  Scenario coin = tight_free_coin({}).scenario;
  coin.constraints = limits;
  for (const Scenario& scenario : {thresholds, coin, continuous_timer({}, limits).scenario}) {
    SyntheticOracle oracle(mg1_truth);
    const Findings found = choose_with(oracle, scenario).findings;
    CHECK_FALSE(found.best);
    CHECK(found.guarantee != Guarantee::none);
    CHECK(found.closest.value().status == Status::infeasible);
    CHECK(found.constraints.at(0).slack == Approx(-0.125).margin(0.01));
  }
}

TEST_CASE("a plain threshold is the baseline of a search of bi-level policies") {
  Scenario scenario = tight_free_coin({}).scenario;
  scenario.system.policy.emplace().n = 3;
  SyntheticOracle oracle(mg1_truth);
  const Choice choice = choose_with(oracle, scenario);
  CHECK(best_value(choice, "policy.N2") == 6);
  CHECK(choice.findings.baseline.value().settings == Settings{{"policy.N", 3}});
}

TEST_CASE("there is no baseline when a searched field is left out") {
  Scenario scenario = thresholds_up_to(20);
  SyntheticOracle oracle(mg1_truth);
  CHECK(choose_with(oracle, scenario).findings.baseline.value().settings == Settings{{"policy.N", 1}});
  scenario.left_out = {"policy.N"};
  CHECK_FALSE(choose_with(oracle, scenario).findings.baseline);
}

}  // namespace nstar::core::testing
