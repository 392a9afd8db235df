// Answers that must also hold under variants.
#include "study/optimize.hpp"
#include "study/plan.hpp"
#include "support/solved.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

/// M/M/1, where the mean wait is rate / (1 - rate) + (N - 1) / (2 rate).
const std::string sleeping_server =
    "arrivals: {rate: 0.5}\nservice: {mean: 1}\npolicy: {N: 9}\ncost: {holding: 1, startup: 400}\n"
    "constraints: {mean_wait: {max: 7.5}}\nsearch: {policy.N: {min: 1, max: 20}}\nrun: {precision: 3%, tolerance: "
    "2%}\n";

const std::string helpline =
    "time_unit: s\nservice: {mean: 3 min}\nconstraints: {service_level: {min: 80%, within: 20 s}}\n";

std::vector<Count> staff_of(const Plan& plan) { return mapped(plan.intervals, &PlanInterval::servers); }

}  // namespace

TEST_CASE("optimize holds the limits under each robust variant, at the scenario's own cost") {
  const StudyOptions options = GENERATE(exactly(), StudyOptions{});
  const std::string quiet = "variants: {Quiet: {arrivals.rate: 0.25}, Unnamed: {arrivals.rate: 0.1}}\n";
  const OptimizeResult result = optimize(scenario_of(sleeping_server + quiet + "robust: [Quiet]\n"), options);
  const Row best = result.best.value_or(Row{});
  CHECK(best.settings.at(0).value == 4);  // 7 alone
  CHECK(best.metrics.at({MetricKind::cost_rate}).value == Approx(1 + 1.5 + 400 * 0.25 / 4).epsilon(0.05));
  REQUIRE(result.robust.size() == 1);
  CHECK(result.robust[0].row.status == Status::feasible);
  CHECK(result.robust[0].row.metrics.at({MetricKind::mean_wait}).value == Approx(1.0 / 3 + 6).epsilon(0.05));
  REQUIRE(result.constraints.size() == 2);
  CHECK(result.constraints[1].variant == "Quiet");
  CHECK(result.constraints[1].binds);
  CHECK_FALSE(result.constraints[0].binds);
}

TEST_CASE("a setting of today's that a robust variant overloads is not kept") {
  const OptimizeResult result =
      optimize(scenario_of("arrivals: {rate: 1.2}\nservice: {mean: 1}\nservers: 2\ncost: {server: 1}\n"
                           "constraints: {mean_wait: {max: 2}}\nsearch: {servers: {min: 1, max: 6}}\n"
                           "variants: {Double: {arrivals.rate: 2.4}}\nrobust: [Double]\n"),
               exactly());
  CHECK(result.best.value_or(Row{}).settings.at(0).value == 3);
  CHECK(result.baseline.value_or(Row{}).status == Status::infeasible);
}

TEST_CASE("a robust variant must be stable, even with no constraints") {
  const std::string text =
      "arrivals: {rate: 1.2}\nservice: {mean: 1}\ncost: {server: 1}\n"
      "variants: {Double: {arrivals.rate: 2.4}}\nrobust: [Double]\n";
  const OptimizeResult result = optimize(scenario_of(text + "search: {servers: [2, 3, 4]}\n"), exactly());
  CHECK(result.best.value_or(Row{}).settings.at(0).value == 3);
  CHECK_THROWS_WITH(optimize(scenario_of(text + "search: {servers: [2]}\n"), exactly()),
                    has("\"Double\", the load is 1.2"));
}

TEST_CASE("a robust variant may not set what is being chosen") {
  CHECK_THROWS_WITH(optimize(scenario_of(sleeping_server + "variants: {Two: {policy.N: 2}}\nrobust: [Two]\n"), {}),
                    has("policy.N"));
  const std::string steady = helpline + "arrivals: {rate: 100/h}\nrobust: [Other]\n";
  CHECK_THROWS_WITH(plan(scenario_of(steady + "variants: {Other: {servers: 9}}\n"), {}), has("changes servers"));
  CHECK_THROWS_WITH(plan(scenario_of(steady + "variants: {Other: {plan.shrinkage: 30%}}\n"), {}), has("shrinkage"));
  CHECK_THROWS_WITH(
      plan(scenario_of(steady + "variants: {Other: {arrivals: {type: profile, interval: 1 h, counts: [9]}}}\n"), {}),
      has("other intervals"));
}

TEST_CASE("plan staffs a steady load for the worst of its robust variants") {
  const PlanResult result = plan(scenario_of(helpline + "arrivals: {rate: 100/h}\nrobust: [Busier, Strict]\n"
                                                        "variants:\n  Busier: {arrivals.rate: 200/h}\n"
                                                        "  Strict: {constraints.service_level.min: 95%}\n"
                                                        "  Unnamed: {arrivals.rate: 400/h}\n"),
                                 {});
  CHECK(staff_of(result.plan) == std::vector<Count>{14});  // Erlang C at a load of 10
  CHECK(result.plan.status == Status::feasible);
  CHECK(result.plan.metrics.at({MetricKind::utilization}).value == Approx(5.0 / 14));
  CHECK(result.plan.neighbours.at(0).status == Status::infeasible);
  REQUIRE(result.plan.robust.size() == 2);
  CHECK(figure(result.plan.robust[0].row, {MetricKind::service_level, 20}) == Approx(0.88835).epsilon(1e-4));
}

TEST_CASE("a variant that must be simulated runs beside a scenario that is solved") {
  const std::string text = helpline + "arrivals: {rate: 100/h}\nrun: {precision: 10%}\nrobust: [Long]\n" +
                           "variants: {Long: {service: {type: lognormal, mean: 5 min, cv: 1}}}\n";
  const PlanResult result = plan(scenario_of(text), {});
  CHECK(staff_of(result.plan) == staff_of(result.variants.at(0)));
  CHECK(result.plan.robust.at(0).row.status == Status::feasible);
}

TEST_CASE("a schedule holds under a variant whose peak comes at another time") {
  const PlanResult result =
      plan(scenario_of(helpline + "arrivals: {type: profile, interval: 1 h, counts: [200, 40]}\nrobust: [Late]\n"
                                  "variants: {Late: {arrivals.counts: [40, 200]}}\nrun: {customers: 60000}\n"),
           {});
  CHECK(result.plan.status == Status::feasible);
  CHECK(result.plan.robust.at(0).row.status == Status::feasible);
  for (const PlanInterval& interval : result.plan.intervals) {
    CHECK(interval.servers_steady == 14);
    CHECK(std::abs(interval.servers - 14) <= 1);
  }
}

}  // namespace nstar::core::test
