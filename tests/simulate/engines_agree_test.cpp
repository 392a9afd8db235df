#include "simulate/lanes/engine.hpp"
#include "simulate/lanes_support.hpp"
#include "simulate/wait_log.hpp"
#include "support/catch.hpp"
#include "support/systems.hpp"

namespace nstar::core::test {
namespace {

double largest_difference(const WaitLog& lanes, const WaitLog& events) {
  double largest = 0;
  for (const auto& [customer, wait] : lanes.waits) {
    const auto other = events.waits.find(customer);
    if (other == events.waits.end() || (wait > 0) != (other->second > 0)) return infinity;
    largest = std::max(largest, std::abs(wait - other->second));
  }
  return largest;
}

}  // namespace

TEST_CASE("on one tape, both engines give every customer the same wait") {
  SystemGenerator generator(2024);
  SamplerCache samplers;
  int with_whole_cycles = 0;
  for (unsigned scenario = 0; scenario < 600; ++scenario) {
    INFO("scenario " << scenario);
    const Prepared prepared(generator.patient_system(), samplers);
    // The lanes cannot look far enough ahead for a D that services of 0 never reach.
    if (prepared.rule.triggers.d && mean_service(prepared.system) == 0) continue;
    REQUIRE(lanes_can_run(prepared));
    const auto runs = replications(scenario, {.length = 400, .whole_cycles = true, .longest_overrun = 600});
    WaitLog by_events;
    run_events(prepared, {}, {runs[0].key, {.length = 4000}}, &by_events);
    const Outcome expected = run_events(prepared, {.within = 0.3, .transient = {}}, runs.back());
    const bool is_whole = expected.ending == Ending::complete;
    with_whole_cycles += static_cast<int>(is_whole);
    on_each_target([&] {
      WaitLog by_lanes;
      const std::array candidates{LaneCandidate{&prepared, true, &by_lanes}};
      const Tally tally = run_lanes(candidates, {.within = 0.3, .transient = {}}, runs)[0].back().whole;
      REQUIRE(by_lanes.waits.size() >= 400);
      REQUIRE(largest_difference(by_lanes, by_events) < 1e-8);
      if (!is_whole) return;
      for (const Sum sum : {Sum::time, Sum::present_area, Sum::busy_area, Sum::not_off_area, Sum::served, Sum::startups,
                            Sum::waited, Sum::late, Sum::wait_squared, Sum::busy_periods, Sum::busy_period_time}) {
        INFO("sum " << static_cast<int>(sum));
        REQUIRE(tally[sum] == Approx(expected.whole[sum]).epsilon(1e-8).margin(1e-7));
      }
      for (std::size_t k = 0; k < control_count; ++k)
        REQUIRE(tally.controls[k] == Approx(expected.whole.controls[k]).margin(1e-7));
    });
  }
  CHECK(with_whole_cycles > 300);
}

TEST_CASE("both engines hold the servers on for the same customers") {
  SystemGenerator generator(77);
  SamplerCache samplers;
  int differ_from_cold = 0;
  for (unsigned scenario = 0; scenario < 150; ++scenario) {
    INFO("scenario " << scenario);
    System system = generator.patient_system();
    if (mean_service(system) == 0) system.service = Exponential{0.05};
    const Prepared prepared(system, samplers);
    const auto runs = replications(scenario, {.warm_up = 256, .length = 600, .held_on = 256});
    WaitLog by_events;
    WaitLog from_cold;
    WaitLog by_lanes;
    run_events(prepared, {}, {runs[0].key, {.warm_up = 256, .length = 4000, .held_on = 256}}, &by_events);
    run_events(prepared, {}, {runs[0].key, {.warm_up = 256, .length = 4000}}, &from_cold);
    run_lanes(std::array{LaneCandidate{&prepared, true, &by_lanes}}, {}, runs);
    REQUIRE(by_lanes.waits.size() == 600);
    REQUIRE(largest_difference(by_lanes, by_events) < 1e-8);
    differ_from_cold += static_cast<int>(largest_difference(by_lanes, from_cold) > 1e-8);
  }
  // Under the others, cycles are so short that the start is soon forgotten.
  CHECK(differ_from_cold > 30);
}

TEST_CASE("on both engines, whoever fires the trigger does not wait for a set-up that takes no time") {
  System system = queue(Exponential{1}, Exponential{1}, 20);
  system.policy.emplace().d = 5;
  system.policy->setup = Empirical{std::make_shared<std::vector<double>>(std::vector{0.0, 1.0}), 1, {}};
  SamplerCache samplers;
  const Prepared prepared(system, samplers);
  const auto runs = replications(1, whole_cycles(3000));
  WaitLog by_events;
  run_events(prepared, {}, {runs[0].key, {.length = 4000}}, &by_events);
  WaitLog by_lanes;
  run_lanes(std::array{LaneCandidate{&prepared, true, &by_lanes}}, {}, runs);
  REQUIRE(by_lanes.waits.size() >= 3000);
  CHECK(largest_difference(by_lanes, by_events) < 1e-8);
}

TEST_CASE("a candidate's sums depend on neither its companions, the detail kept nor the instruction set") {
  SamplerCache samplers;
  System others = five_servers(900);
  others.servers = 11;
  const Prepared subject(five_servers(7), samplers);
  const Prepared companion(others, samplers);
  const auto runs = replications(5, whole_cycles(3000));
  const Tally alone = run_lanes(std::array{LaneCandidate{&subject}}, {}, runs)[0][3].whole;
  on_each_target([&] {
    const auto together = run_lanes(std::array{LaneCandidate{&companion}, LaneCandidate{&subject, false}}, {}, runs);
    for (const Sum sum : {Sum::time, Sum::wait, Sum::served, Sum::startups})
      CHECK(together[1][3].whole[sum] == alone[sum]);
  });
}

}  // namespace nstar::core::test
