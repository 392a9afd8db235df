// The commands on the exact oracle, and what it refuses.
#include <cmath>

#include "input/arguments.hpp"
#include "study/optimize.hpp"
#include "study/sweep.hpp"
#include "support/solved.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

/// Costs 2.85 + (N - 1) / 2 + 96 / N under a threshold, and 2.85 + 0.3 T + 160 (1 - exp(-0.6 T)) / T under a timer.
const std::string priced_mg1 =
    "arrivals: {rate: 0.6}\nservice: {type: gamma, mean: 1, cv: 2}\ncost: {holding: 1, startup: 400}\n";

}  // namespace

TEST_CASE("an exact optimize finds the cheapest threshold, timer and coin") {
  const auto best = [](const std::string& more) {
    const OptimizeResult result = optimize(scenario_of(priced_mg1 + more), exactly());
    CHECK(result.customers == 0);
    return result.best.value();
  };
  const Row threshold = best("policy: {N: 1}");
  CHECK(threshold.settings.at(0).value == 14);
  CHECK(figure(threshold, {MetricKind::cost_rate}) == closely(2.85 + 6.5 + 96.0 / 14));
  CHECK(best("policy: {T: 1}\nrun: {tolerance: 1e-9}").settings.at(0).value ==
        Approx(std::sqrt(160 / 0.3)).epsilon(1e-3));
  CHECK(best("policy: {T: 1}").settings.at(0).value == 23);

  // E(L) is 4.85 at N = 5 and 5.35 at N = 6. It is 5.1 where 5 p = 6 (1 - p).
  const Row coin = best(
      "policy: {p: 1, N1: 5, N2: 6}\nsearch: {policy.p: auto}\n"
      "constraints: {mean_in_system: {max: 5.1}}");
  CHECK(coin.settings.at(0).value == Approx(6.0 / 11).epsilon(1e-6));
}

TEST_CASE("an exact search of servers stops short of those too many to solve") {
  const Scenario scenario =
      scenario_of("arrivals: {rate: 1}\nservice: {type: erlang, k: 4, mean: 3}\ncost: {server: 1, holding: 1}");
  CHECK(optimize(scenario, exactly()).guarantee == Guarantee::global);
}

TEST_CASE("an exact sweep marks its unstable rows, and solves the rest") {
  const Scenario scenario = scenario_of("arrivals: {rate: 1}\nservice: {mean: 1}");
  const SweepResult result = sweep(scenario, parse_axes(scenario, {"servers=1,2"}), exactly());
  CHECK(result.rows.at(0).status == Status::unstable);
  CHECK(figure(result.rows.at(1), {MetricKind::mean_wait}) == closely(1.0 / 3));
}

TEST_CASE("what a solver cannot give is left out, and a simulation carries the exact values beside its own") {
  CHECK_FALSE(solved(priced_mg1).row.metrics.contains({MetricKind::wait_percentile, 95}));
  const std::string short_run = "run: {customers: 1000}\n";
  CHECK(evaluate(scenario_of(priced_mg1 + short_run), {}).exact.at({MetricKind::mean_in_system}).value ==
        closely(2.85));
  CHECK(evaluate(scenario_of(priced_mg1 + short_run + "policy: {D: 3}"), {}).exact.empty());
}

TEST_CASE("a system with no solver is refused, with what stands in the way") {
  const auto [text, cause] = GENERATE(table<std::string, std::string>({
      {priced_mg1 + "policy: {D: 3}", "`D`"},
      {priced_mg1 + "servers: 2", "service is not"},
      {priced_mg1 + "patience: {type: deterministic, mean: 2}", "patience"},
      {priced_mg1 + "constraints: {wait_p95: {max: 9}}", "wait_p95"},
      {"arrivals: {type: deterministic, mean: 2}\nservice: {mean: 1}\npolicy: {N: 2}", "Poisson"},
      {"arrivals: {rate: 90}\nservice: {type: erlang, k: 20, mean: 1}\nservers: 100", "too large"},
      {"arrivals: {rate: 0.9999999}\nservice: {mean: 1}", "too large"},
  }));
  CHECK_THROWS_WITH(solved(text), has(cause) && has("--method simulate"));
}

}  // namespace nstar::core::test
