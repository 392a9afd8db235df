// Chat agents: plans for servers with slots.
#include <algorithm>

#include "study/plan.hpp"
#include "study/transient.hpp"
#include "support/slot_chain.hpp"
#include "support/solved.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

const std::string chats = "service: {mean: 1}\nconcurrency: 3\nrun: {max_customers: 2e6, precision: 2%}\n";

Count agents_for(const std::string& text) {
  const PlanResult result = plan(scenario_of(text), {});
  REQUIRE(result.plan.status == Status::feasible);
  return result.plan.intervals.front().servers;
}

}  // namespace

TEST_CASE("with no slowdown, a plan has the agents whose slots Erlang's formulas ask for") {
  for (const std::string patience : {"", "patience: {mean: 2}\n"}) {
    const std::string traffic =
        "arrivals: {rate: 31}\nconstraints: {service_level: {min: 90%, within: 0.1}}\n" + patience;
    const Count slots = agents_for(traffic + "service: {mean: 1}");
    const PlanResult result = plan(scenario_of(traffic + chats + "cost: {server: 10}"), {});
    const Count agents = result.plan.intervals.front().servers;
    CHECK(agents == (slots + 2) / 3);
    CHECK(result.method == Method::exact);
    CHECK(result.plan.metrics.at({MetricKind::cost_rate}).value == 10 * static_cast<double>(agents));
  }
}

TEST_CASE("with a slowdown, a plan has the fewest agents that the Markov chain allows") {
  const std::string slowed = chats + "arrivals: {rate: 6}\nslowdown: 40%\n";
  SlotChain chain{6, 4, {1, 1.4, 1.8}, false, 12};
  SECTION("for the length of a chat, which more agents shorten long after anyone waits") {
    for (const double limit : {1.35, 1.02}) {
      while (chain.solved().sojourn > limit) ++chain.servers;
      CHECK(agents_for(slowed + "waiting_room: 12\nconstraints: {mean_sojourn: {max: " + std::to_string(limit) +
                       "}}") == chain.servers);
    }
  }
  SECTION("for those who give up") {
    chain.abandon_rate = 2;
    while (2 * chain.solved().waiting / 6 > 0.02) ++chain.servers;
    CHECK(
        agents_for(slowed + "waiting_room: 12\npatience: {mean: 0.5}\nconstraints: {abandon_probability: {max: 2%}}") ==
        chain.servers);
  }
}

TEST_CASE("where nobody waits for a slot, a limit on the wait gives no figure for growth") {
  const PlanResult result =
      plan(scenario_of("arrivals: {rate: 1}\nservice: {mean: 2}\nconcurrency: unlimited\nslowdown: 25%\n"
                       "constraints: {wait_p95: {max: 1}}\nrun: {precision: 10%}"),
           {});
  CHECK(result.plan.intervals.front().servers == 1);
  CHECK_FALSE(result.plan.headroom);
}

TEST_CASE("a day's rota of chat agents holds on fresh days, and its peak can spare nobody") {
  const std::string day = chats +
                          "arrivals: {type: profile, interval: 10, rates: [4, 16, 7]}\n"
                          "patience: {mean: 1}\nconstraints: {service_level: {min: 87%, within: 0.05}}\n";
  for (const std::string slowdown : {"slowdown: 0", "slowdown: 30%"}) {
    Scenario scenario = scenario_of(day + slowdown);
    const Plan planned = plan(scenario, {}).plan;
    REQUIRE(planned.status == Status::feasible);
    System& system = scenario.system;
    for (const PlanInterval& interval : planned.intervals) system.schedule.push_back(interval.servers);
    system.servers = std::ranges::max(system.schedule);
    scenario.run.seed = 987;
    scenario.run.customers = 2'000'000;
    for (const IntervalRow& interval : evaluate(scenario, {}).intervals) {
      CHECK(interval.row.status == Status::feasible);
      const Metrics& metrics = interval.row.metrics;
      // Those who finish their chats after their shift are in service, but in nobody's slots.
      const double share = metrics.at({MetricKind::mean_busy}).value / static_cast<double>(3 * interval.servers);
      CHECK(metrics.at({MetricKind::utilization}).value <= share * (1 + 1e-9));
      CHECK(metrics.at({MetricKind::utilization}).value > 0.85 * share);
    }
    system.servers = --system.schedule[1];
    CHECK(evaluate(scenario, {}).intervals[1].row.status != Status::feasible);
  }
}

TEST_CASE("a day's plan under an autoscaler is refused, with the cure") {
  const Scenario scenario = scenario_of(
      "time_unit: s\narrivals: {type: profile, interval: 600, rates: [1, 2]}\nservice: {mean: 1}\nservers: 9\n"
      "policy: {type: hpa, target: 1}\nconstraints: {mean_wait: {max: 1}}");
  CHECK_THROWS_WITH(plan(scenario, {}), has("autoscaler") && has("optimize"));
}

TEST_CASE("the state at given times is solved for slots as for so many servers") {
  const std::string start = "arrivals: {rate: 5}\nservice: {mean: 1}\ntransient: {times: [0.5], initial: 9}\n";
  const Row slots = transient(scenario_of(start + "servers: 2\nconcurrency: 3"), exactly()).times.front().row;
  const Row servers = transient(scenario_of(start + "servers: 6"), exactly()).times.front().row;
  for (const MetricKind kind : {MetricKind::mean_in_queue, MetricKind::utilization}) {
    CHECK(figure(slots, {kind}) == figure(servers, {kind}));
  }
  CHECK_THROWS_WITH(transient(scenario_of(start + "concurrency: 3\nslowdown: 10%"), exactly()),
                    has("slow one another"));
}

}  // namespace nstar::core::test
