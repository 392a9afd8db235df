#include "support/catch.hpp"
#include "synthetic_oracle.hpp"

namespace nstar::core::testing {

TEST_CASE("the promise holds on noisy problems with known optima") {
  constexpr int seeds = 40;
  for (Problem& problem : promise_problems({})) {
    int kept = 0;
    for (int seed = 1; seed <= seeds; ++seed) {
      problem.scenario.run.seed = static_cast<std::uint64_t>(seed);
      SyntheticOracle oracle(mg1_truth, problem.scenario.run);
      const Findings found = choose_with(oracle, problem.scenario).findings;
      if (found.best && found.guarantee != Guarantee::none && problem.keeps_promise(found.best->settings)) ++kept;
    }
    INFO(problem.name);
    CHECK(kept >= 38);
  }
}

TEST_CASE("an exact oracle gives the exact optimum") {
  SyntheticOracle oracle(mg1_truth, {}, 0);
  CHECK(best_value(choose_with(oracle, flat_optimum({}).scenario), "policy.N") == 20);

  RunSettings unrounded;
  unrounded.tolerance = 0;
  const Choice timer = choose_with(oracle, continuous_timer(unrounded).scenario);
  CHECK(best_value(timer, "policy.T") == Approx(19.995).margin(0.001));

  // The wait is 0.625 + T / 2.
  const Choice limited = choose_with(oracle, continuous_timer(unrounded, {at_most(MetricKind::mean_wait, 6)}).scenario);
  CHECK(best_value(limited, "policy.T") <= 10.75);
  CHECK(best_value(limited, "policy.T") == Approx(10.75).epsilon(1e-6));

  // 0.625 + (20 p + 30 (1 - p)) / (5 p + 6 (1 - p)) = 5.1
  const Choice coin = choose_with(oracle, tight_free_coin({}).scenario);
  CHECK(best_value(coin, "policy.N1") == 5);
  CHECK(best_value(coin, "policy.N2") == 6);
  CHECK(best_value(coin, "policy.p") == Approx(3.15 / 5.525).epsilon(1e-6));
  CHECK(coin.findings.guarantee == Guarantee::global);
}

TEST_CASE("a fresh run overturns a winner that the search flattered") {
  Scenario scenario = mg1_scenario(200);
  scenario.search = {range_of("policy.N", 1, 12)};
  scenario.constraints = {at_most(MetricKind::mean_wait, 5.5)};  // N = 6 has 5.625
  SyntheticOracle oracle(mg1_truth);
  oracle.wait_bias_in_search = -0.05;
  const Choice choice = choose_with(oracle, scenario);
  CHECK(best_value(choice, "policy.N") == 5);
  CHECK(oracle.customers_by_phase.contains(confirmation_phase + 1));
  CHECK_FALSE(oracle.customers_by_phase.contains(report_phase));
}

TEST_CASE("effort goes to the close candidates") {
  SyntheticOracle oracle(mg1_truth, {}, 3);
  const Findings found = choose_with(oracle, flat_optimum({}).scenario).findings;
  const auto relative_width = [&](std::size_t n) {
    const Estimate cost = found.candidates.at(n - 1).metrics.at({MetricKind::cost_rate});
    return (cost.high - cost.low) / cost.value;
  };
  CHECK(relative_width(20) < relative_width(5) / 4);
  CHECK(relative_width(20) < relative_width(40) / 4);
}

TEST_CASE("a search that runs out of customers gives an answer without a guarantee") {
  RunSettings run;
  run.max_customers = 100'000;
  for (const Problem& problem : promise_problems(run)) {
    INFO(problem.name);
    SyntheticOracle oracle(mg1_truth, run, 8);
    const Choice choice = choose_with(oracle, problem.scenario);
    REQUIRE(choice.findings.best);
    CHECK(choice.findings.guarantee == Guarantee::none);
    REQUIRE(choice.warnings.size() == 1);
    CHECK(choice.warnings[0].find("run.max_customers") != std::string::npos);
    CHECK(problem.truth_at(choice.findings.best->settings).at(MetricKind::cost_rate) < 1.25 * problem.least_cost);
  }
}

TEST_CASE("an interrupted search returns what it knows") {
  for (const Problem& problem : promise_problems({})) {
    for (const Count after : {0, 500'000, 3'000'000}) {
      INFO(problem.name << " after " << after);
      SyntheticOracle oracle(mg1_truth, {}, 8);
      oracle.interrupt_after = after;
      const Findings found = choose_with(oracle, problem.scenario).findings;
      CHECK(found.guarantee == Guarantee::none);
      CHECK(found.best.has_value() == (after > 0));
    }
  }
}

}  // namespace nstar::core::testing
