// Servers that each have an identity: paths worked out by hand, and the engine that only counts them.
#include "simulate/events/slots/engine.hpp"
#include "simulate/wait_log.hpp"
#include "support/catch.hpp"
#include "support/systems.hpp"

namespace nstar::core::test {
namespace {

System with_slots_of(System system, Count slots, double slowdown, std::optional<Routing> routing = {}) {
  system.concurrency = slots;
  system.slowdown.share = slowdown;
  system.routing = routing;
  return system;
}

Prepared prepared_with(const System& system, const Timetable& timetable) {
  static SamplerCache samplers;
  Prepared prepared(system, samplers);
  prepared.timetable = timetable;
  return prepared;
}

Tally run_apart(const System& system, const Window& window, const Timetable& timetable = {},
                Watcher* watcher = nullptr) {
  return run_servers_apart(prepared_with(system, timetable), {}, {StreamKey(1), window}, watcher).whole;
}

}  // namespace

TEST_CASE("the pace of a service changes as others come and go") {
  // Alone for 1, which leaves 3. Both at half pace until the second is done at 3, which leaves 2.
  const Tally tally = run_once(with_slots_of(replay({0, 1}, {4, 1}, 1), 2, 1), {}).whole;
  CHECK(tally[Sum::time] == Approx(5));
  CHECK(tally[Sum::sojourn] == Approx(5 + 2));
  CHECK(tally[Sum::busy_area] == Approx(7));
  CHECK(tally[Sum::wait] == 0);
}

TEST_CASE("routing spreads customers, or packs them") {
  const System three_at_once = replay({0, 0, 0}, {1, 1, 1}, 2);
  CHECK(run_once(with_slots_of(three_at_once, 3, 1), {}).whole[Sum::sojourn] == Approx(2 + 1 + 2));
  CHECK(run_once(with_slots_of(three_at_once, 3, 1, Routing::pack), {}).whole[Sum::sojourn] == Approx(3 + 3 + 3));
  CHECK(run_once(with_slots_of(three_at_once, 2, 1, Routing::pack), {}).whole[Sum::sojourn] == Approx(2 + 2 + 1));
}

TEST_CASE("a tie in routing goes to the oldest server") {
  // The third joins the first, and both end at 2. With the second, that one would end at 11.
  const Tally tally = run_once(with_slots_of(replay({0, 0, 0}, {1, 10, 1}, 2), 2, 1), {}).whole;
  CHECK(tally[Sum::time] == Approx(10));
}

TEST_CASE("the station holds every slot and the waiting room") {
  System system = with_slots_of(replay(std::vector<double>(9, 0), std::vector<double>(9, 1), 2), 3, 0.5);
  system.waiting_room = 1;
  CHECK(run_once(system, {}).whole[Sum::lost] == 2);
}

TEST_CASE("unlimited servers with slots each take one customer, or fill up") {
  const System five_at_once = replay(std::vector<double>(5, 0), std::vector<double>(5, 1), unlimited);
  CHECK(run_once(with_slots_of(five_at_once, 2, 1), {}).whole[Sum::sojourn] == Approx(5));
  CHECK(run_once(with_slots_of(five_at_once, 2, 1, Routing::pack), {}).whole[Sum::sojourn] == Approx(4 * 2 + 1));
}

TEST_CASE("with one slot each, telling servers apart changes nothing") {
  SystemGenerator generator(11);
  for (int scenario = 0; scenario < 400; ++scenario) {
    INFO("scenario " << scenario);
    const System system = generator.any_system();
    WaitLog counted;
    WaitLog apart;
    const Tally expected = run_once(system, {.length = 500}, 1, &counted).whole;
    const Tally actual = run_apart(system, {.length = 500}, {}, &apart);
    REQUIRE(apart.waits.size() == counted.waits.size());
    for (const auto& [customer, wait] : counted.waits) REQUIRE(apart.waits.at(customer) == Approx(wait).margin(1e-9));
    for (const Sum sum : {Sum::present_area, Sum::busy_area, Sum::not_off_area, Sum::startups, Sum::lost,
                          Sum::abandoned, Sum::busy_periods}) {
      REQUIRE(actual[sum] == Approx(expected[sum]).margin(1e-9));
    }
  }
}

TEST_CASE("without slowdown, the slots of servers that switch together are just more servers") {
  SystemGenerator generator(12);
  for (int scenario = 0; scenario < 200; ++scenario) {
    INFO("scenario " << scenario);
    System flat = generator.any_system();
    if (flat.policy) flat.policy->per_server = flat.policy->min_servers = std::nullopt;
    const System slotted =
        with_slots_of(flat, generator.whole(2, 4), 0, generator.one_in(2) ? Routing::pack : Routing::spread);
    flat.servers *= slotted.concurrency;
    const Tally expected = run_once(flat, {.length = 500}).whole;
    const Tally actual = run_once(slotted, {.length = 500}).whole;
    for (const Sum sum : {Sum::present_area, Sum::busy_area, Sum::startups, Sum::lost, Sum::abandoned}) {
      REQUIRE(actual[sum] == Approx(expected[sum]).margin(1e-9));
    }
    REQUIRE(actual[Sum::not_off_area] * static_cast<double>(slotted.concurrency) ==
            Approx(expected[Sum::not_off_area]));
  }
}

TEST_CASE("a schedule that is always in force is a minimum") {
  SystemGenerator generator(13);
  for (int scenario = 0; scenario < 200; ++scenario) {
    INFO("scenario " << scenario);
    System system = generator.any_system();
    if (!system.policy || system.servers == 1) continue;
    const Count warm = generator.whole(1, system.servers - 1);
    system.policy->min_servers = warm;
    const Tally expected = run_once(system, {.length = 300}).whole;
    system.policy->min_servers.reset();
    const Tally actual = run_apart(system, {.length = 300}, {{{0, warm}, {1.37, warm}}, 3.21});
    for (const Sum sum : {Sum::present_area, Sum::not_off_area, Sum::startups}) {
      REQUIRE(actual[sum] == Approx(expected[sum]).margin(1e-9));
    }
  }
}

TEST_CASE("warm hours begin with a set-up, and a server that is busy when they end stays until it is idle") {
  const bool is_one_by_one = GENERATE(false, true);
  System system = replay({0, 11, 19, 30}, {1, 1, 4, 1}, 3);
  system.policy = threshold(2);
  system.policy->oldest_wait = 5;
  system.policy->setup = Deterministic{2};
  if (is_one_by_one) system.policy->per_server = 1;
  WaitLog log;
  const Tally tally = run_apart(system, {}, {{{0, 0}, {10, 2}, {20, 0}}}, &log);
  CHECK(log.waits == std::map<Count, double>{{0, 7}, {1, 1}, {2, 0}, {3, 2}});
  // The first and the last customer each switch servers on for 3. Two are warm from 10 to 20, and one stays until 23.
  const double switched = is_one_by_one ? 1 : 3;
  CHECK(tally[Sum::not_off_area] == Approx(2 * 3 * switched + 20 + 3));
  CHECK(tally[Sum::startups] == (is_one_by_one ? 4 : 3));
}

}  // namespace nstar::core::test
