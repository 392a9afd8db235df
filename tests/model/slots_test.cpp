#include "model/slots.hpp"

#include "model/metric.hpp"
#include "model/validity.hpp"
#include "support/systems.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

/// The mean service time is 1.
System with_slots_at(double rate, Count servers, Count concurrency, Slowdown slowdown = {}) {
  System system = queue(Exponential{1 / rate}, Exponential{1}, servers);
  system.concurrency = concurrency;
  system.slowdown = std::move(slowdown);
  return system;
}

}  // namespace

TEST_CASE("the station holds a customer in each slot, and those in the waiting room") {
  System system = with_slots_at(1, 3, 4);
  system.waiting_room = 5;
  CHECK(capacity(system) == 17);
  system.policy = threshold(17);
  CHECK_FALSE(find_invalid(system));
  system.policy = threshold(18);
  CHECK_THAT(find_invalid(system).value().message, has("at most 17") && has("servers x concurrency + waiting_room"));
  for (const auto& [servers, concurrency] :
       {std::pair<Count, Count>{3, unlimited}, {unlimited, 8}, {unlimited, unlimited}}) {
    system.servers = servers;
    system.concurrency = concurrency;
    CHECK(capacity(system) == unlimited);
    CHECK_FALSE(can_lose(system));
    CHECK_FALSE(applies(system, MetricKind::utilization));
  }
}

TEST_CASE("the load is the share of what full servers can do") {
  CHECK(load(with_slots_at(9, 3, 4)) == Approx(0.75));
  CHECK(load(with_slots_at(4, 3, 4, {0.25})) == Approx(4 * 1.75 / 12));
  CHECK(load(with_slots_at(4, 3, 4, {0, {{2, 1.2}, {6, 2}}})) == Approx(4 * 1.6 / 12));
  CHECK(load(with_slots_at(0.7, 1, 1000, {1})) == Approx(0.7));
  CHECK(load(with_slots_at(6, 2, unlimited, {0.25})) == Approx(0.75));
  CHECK(load(with_slots_at(6, 2, unlimited)) == 0);
}

TEST_CASE("a slowdown can overload servers that have slots to spare") {
  CHECK_FALSE(find_overload(with_slots_at(7, 3, 4)));
  const System slowed = with_slots_at(7, 3, 4, {0.25});
  CHECK_THAT(find_overload(slowed).value().message, has("1.021") && has("full server") && has("at least 4 servers"));
  CHECK(fewest_stable_servers(slowed) == 4);
  CHECK(find_overload(with_slots_at(12, 3, 4)));
}

TEST_CASE("with unlimited concurrency nobody waits, so neither patience nor a small room sheds an overload") {
  System system = with_slots_at(9, 2, unlimited, {0.25});
  system.patience = Exponential{1};
  system.waiting_room = 0;
  CHECK(find_overload(system));
  system.servers = 3;
  CHECK_FALSE(find_overload(system));
  system.routing = Routing::pack;
  CHECK(find_overload(system).value().path == "routing");
}

TEST_CASE("a system can collapse only if its full servers fall behind, and emptier ones do not") {
  const Slowdown thrashing{0, {{4, 1}, {8, 8}}};
  CHECK_FALSE(can_collapse(with_slots_at(0.9, 1, 8, thrashing)));
  CHECK(can_collapse(with_slots_at(2, 1, 8, thrashing)));
  CHECK_FALSE(can_collapse(with_slots_at(5, 1, 8, thrashing)));
  CHECK_FALSE(can_collapse(with_slots_at(2, 1, 4, thrashing)));
  CHECK_FALSE(can_collapse(with_slots_at(3, 1, 8, {0.3})));
}

TEST_CASE("slots are plain servers only if nobody is slowed and no server comes or goes alone") {
  System system = with_slots_at(1, 3, 4);
  CHECK(flattened(system) == queue(Exponential{1}, Exponential{1}, 12));
  system.policy = threshold(2);
  system.policy->min_servers = 1;
  CHECK(flattened(system).policy.value().min_servers == 4);
  system.policy->per_server = 4;
  CHECK(flattened(system) == system);
  system.policy.reset();
  system.schedule = {3, 1};
  CHECK(flattened(system) == system);
  CHECK_FALSE(slots_are_servers(with_slots_at(1, 3, 4, {0.1})));
  CHECK(slots_are_servers(with_slots_at(1, 3, 4, {0, {{4, 1}, {8, 2}}})));
}

}  // namespace nstar::core::test
