// Short runs whose every step is worked out in the comments.
#include "simulate/wait_log.hpp"
#include "support/catch.hpp"
#include "support/systems.hpp"

namespace nstar::core::test {
namespace {

/// The unserved have a wait of -1.
Tally check_waits(const System& system, const std::vector<double>& expected) {
  WaitLog log;
  const Outcome outcome = run_once(system, {}, 1, &log);
  for (Count i = 0; i < std::ssize(expected); ++i) {
    INFO("customer " << i);
    CHECK((log.waits.contains(i) ? log.waits[i] : -1) == Approx(expected[i]).margin(1e-9));
  }
  return outcome.whole;
}

}  // namespace

TEST_CASE("0.1 + 0.2 and 0.3 are one instant, at which the service ends first") {
  System system = replay({0, 0.3}, {0.2, 1}, 1);
  system.waiting_room = 0;
  system.policy.emplace().setup = Deterministic{0.1};
  CHECK(check_waits(system, {0.1, 0.1})[Sum::startups] == 2);
}

TEST_CASE("a poll does not see an arrival of the same instant") {
  System system = replay({0, 6, 20}, {1, 1, 1}, 1);
  system.policy.emplace().poll = 3;
  // Polls at 3 and 9. The last customer ends the arrivals, and is switched on for at once.
  CHECK(check_waits(system, {3, 3, 0})[Sum::time] == Approx(21));
}

TEST_CASE("T counts from the switch-off, and D wants more than its limit") {
  System system = replay({0, 8, 9, 30}, {1, 1, 1, 1}, 1);
  system.policy.emplace().t = Deterministic{2.5};
  check_waits(system, {2.5, 0.5, 0.5, 0});  // off at 3.5, so looks at 6 and 8.5
  system = replay({0, 1, 2, 30}, {0.1, 0.2, 0.1, 1}, 3);
  system.policy.emplace().d = 0.3;
  check_waits(system, {2, 1, 0, 0});
}

TEST_CASE("a set-up completes though everyone has left, and patience runs while the servers are off") {
  System system = replay({0, 6}, {1, 1}, 1);
  system.patience = Deterministic{2};
  system.policy.emplace().setup = Deterministic{5};
  system.policy->idle_timeout = Deterministic{4.5};
  // The first leaves at 2, the set-up ends at 5, and the time-out would come at 6.5.
  const Tally tally = check_waits(system, {-1, 0});
  CHECK(tally[Sum::startups] == 1);
  CHECK(tally[Sum::abandoned] == 1);
}

TEST_CASE("retries of one instant go oldest first, and before arrivals") {
  System system = replay({0, 0.1, 0.3, 0.7}, {0.7, 0.2, 0.2, 0.2}, 1);
  system.waiting_room = 0;
  system.retrial = Retrial{Deterministic{0.2}};
  // All three try at 0.7, when the server falls free; then two at 0.9, and one at 1.1.
  CHECK(check_waits(system, {0, 0.6, 0.6, 0.4})[Sum::retries] == 3 + 3 + 2);
}

TEST_CASE("one-by-one servers start for each k customers, and the longest idle stops first") {
  System system = replay({0, 1, 2, 11, 30}, {6, 3, 3, 1, 1}, 3);
  Policy& policy = system.policy.emplace();
  policy.per_server = 2;
  policy.setup = Deterministic{2.5};
  policy.idle_timeout = Deterministic{4};
  // A starts at 0 and serves from 2.5 to 8.5. B starts at 2, for the third customer, and serves from 4.5 to 7.5 and on
  // to 10.5. The fourth takes B, idle last, until 12. A stops at 12.5 and B at 16. C runs from 30 to 33.5.
  const Tally tally = check_waits(system, {2.5, 3.5, 5.5, 0, 2.5});
  CHECK(tally[Sum::startups] == 3);
  CHECK(tally[Sum::not_off_area] == Approx(12.5 + 14 + 3.5));
}

TEST_CASE("warm servers work while the others wait for a poll") {
  System system = replay({0, 1, 2, 20}, {9, 2, 1, 1}, 3);
  Policy& policy = system.policy.emplace();
  policy.per_server = 1;
  policy.min_servers = 1;
  policy.poll = 5;
  // Two more start at 5, and stop as their customers leave at 6 and 7.
  const Tally tally = check_waits(system, {0, 4, 3, 0});
  CHECK(tally[Sum::startups] == 2);
  CHECK(tally[Sum::not_off_area] == Approx(21 + 1 + 2));
}

TEST_CASE("with warm servers, the others switch on together at the threshold") {
  System system = replay({0, 1, 2, 20}, {5, 1, 1, 1}, 3);
  system.policy = threshold(3);
  system.policy->min_servers = 1;
  // On from 2 until the system empties at 5; then for the last customer, since no more will come.
  CHECK(check_waits(system, {0, 1, 0, 0})[Sum::not_off_area] == Approx(21 + 2 * 3 + 2 * 1));
}

}  // namespace nstar::core::test
