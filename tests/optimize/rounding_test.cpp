#include "optimize/continuous/rounding.hpp"

#include "support/catch.hpp"
#include "synthetic_oracle.hpp"

namespace nstar::core::testing {

TEST_CASE("durations are round by the clock, and other numbers by their digits") {
  CHECK(search::rounder_values(578, 1).front() == 600);
  CHECK(search::rounder_values(578.0 / 60, 1.0 / 60).front() == 10);
  CHECK(search::rounder_values(3300, 1).front() == 3600);
  CHECK(search::rounder_values(3300, 0).front() == 3000);
  CHECK(search::rounder_values(600, 1).empty());
  CHECK(search::rounder_values(0, 1).empty());
}

TEST_CASE("a round value is taken only within the tolerance and the limits") {
  const auto best_timer = [](double tolerance) {
    RunSettings run;
    run.tolerance = tolerance;
    SyntheticOracle oracle(mg1_truth, run, 0);
    // The limit allows a T of up to 10.75, and a longer one is cheaper.
    const Problem problem = continuous_timer(run, {at_most(MetricKind::mean_wait, 6)});
    const Choice choice = choose_with(oracle, problem.scenario);
    CHECK(problem.keeps_promise(choice.findings.best.value_or(Row{}).settings));
    return best_value(choice, "policy.T");
  };
  CHECK(best_timer(0.05) == 10);
  CHECK(best_timer(0.02) == 10.5);
  CHECK(best_timer(0.001) == Approx(10.75).epsilon(1e-6));
}

}  // namespace nstar::core::testing
