#include "simulate/slowed.hpp"
#include "simulate/wait_log.hpp"
#include "support/catch.hpp"
#include "support/systems.hpp"

namespace nstar::core::test {
namespace {

/// Checks the body on generated systems of every kind.
template <class Body>
void for_generated_systems(unsigned seed, Body body) {
  SystemGenerator generator(seed);
  for (int scenario = 0; scenario < 300; ++scenario) {
    INFO("scenario " << scenario);
    body(generator.any_system());
  }
}

}  // namespace

TEST_CASE("every arrival is served, lost, abandons or is still present") {
  int with_leavers = 0;
  for_generated_systems(1, [&](const System& system) {
    // Services are counted as they start, so those still present who are not counted are the waiting ones.
    struct Waiting : Watcher {
      void passes(double /*duration*/, const PathPoint& state) override { count = state.present - state.busy; }
      double count = 0;
    } waiting;
    const Tally tally = run_once(system, {.length = 1000}, 1, &waiting).whole;
    with_leavers += static_cast<int>(tally[Sum::lost] > 0 && tally[Sum::abandoned] > 0);
    REQUIRE(tally[Sum::arrivals] == 1000);
    REQUIRE(tally[Sum::served] + tally[Sum::lost] + tally[Sum::abandoned] + waiting.count == 1000);
  });
  CHECK(with_leavers > 10);
}

TEST_CASE("over whole cycles, Little's law holds exactly") {
  int replayed = 0;
  for_generated_systems(2, [&](System system) {
    system.patience.reset();
    if (system.retrial) system.retrial = Retrial{Exponential{0.7}};
    Outcome outcome = run_once(system, whole_cycles(500));
    if (outcome.ending == Ending::cycle_cut_short) {
      // It hardly ever comes to rest, but it does at the end of a log.
      ++replayed;
      system.service = service_distributions(system).front();
      system.arrivals = Trace{std::make_shared<std::vector<double>>(500, 0.4), 1, {}};
      outcome = run_once(system, {});
    }
    REQUIRE(outcome.ending == Ending::complete);
    const Tally& tally = outcome.whole;
    REQUIRE(tally[Sum::present_area] == Approx(tally[Sum::sojourn]).margin(1e-6));
    REQUIRE(tally[Sum::queue_area] + tally[Sum::orbit_area] == Approx(tally[Sum::wait]).margin(1e-6));
  });
  CHECK(replayed <= 100);
}

TEST_CASE("rescaling time rescales times and leaves counts alone") {
  for_generated_systems(3, [](const System& system) {
    const Tally plain = run_once(system, {.length = 500}).whole;
    const Tally slow = run_once(slowed(system, 3600), {.length = 500}).whole;
    for (const Sum count : {Sum::served, Sum::lost, Sum::abandoned, Sum::startups, Sum::waited, Sum::retries}) {
      REQUIRE(slow[count] == Approx(plain[count]));
    }
    for (const Sum time : {Sum::time, Sum::wait, Sum::present_area, Sum::not_off_area}) {
      REQUIRE(slow[time] == Approx(3600 * plain[time]).margin(1e-5));
    }
  });
}

TEST_CASE("a bi-level policy with p = 1 is N1, and with p = 0 is N2") {
  int skipped = 0;
  for_generated_systems(4, [&](System system) {
    skipped += static_cast<int>(!system.policy);
    if (!system.policy) return;
    system.policy->bilevel.reset();
    System bilevel = system;
    bilevel.policy->n.reset();
    for (const double p : {0, 1}) {
      bilevel.policy->bilevel = Bilevel{p, 2, 5};
      system.policy->n = p == 1 ? 2 : 5;
      REQUIRE(run_once(bilevel, {.length = 300}).whole.sums == run_once(system, {.length = 300}).whole.sums);
    }
  });
  // One in eight has no policy: 37.5 of 300, with a standard error of 5.7.
  CHECK(skipped <= 55);
}

TEST_CASE("a huge waiting room is an unlimited one") {
  for_generated_systems(5, [](System system) {
    system.waiting_room = unlimited;
    const Tally expected = run_once(system, {.length = 300}).whole;
    system.waiting_room = 1'000'000;
    REQUIRE(run_once(system, {.length = 300}).whole.sums == expected.sums);
  });
}

TEST_CASE("with one server, a one-by-one policy is the joint one") {
  SystemGenerator generator(6);
  for (int scenario = 0; scenario < 200; ++scenario) {
    INFO("scenario " << scenario);
    System system = queue(Exponential{1}, generator.duration(8));
    system.policy = generator.joint_policy();
    if (system.policy->setup) system.policy->setup = Deterministic{0.7};
    const Tally joint = run_once(system, {.length = 500}).whole;
    system.policy->per_server = 1;
    const Tally one_by_one = run_once(system, {.length = 500}).whole;
    for (const Sum sum : {Sum::wait, Sum::startups, Sum::not_off_area}) REQUIRE(one_by_one[sum] == Approx(joint[sum]));
  }
}

TEST_CASE("retries, set-ups and abandonments shift nobody's arrival") {
  for_generated_systems(7, [](const System& system) {
    System plain;
    plain.arrivals = system.arrivals;
    plain.service = system.service;
    plain.servers = unlimited;
    REQUIRE(run_once(system, {.length = 400}).whole[Sum::time] ==
            Approx(run_once(plain, {.length = 400}).whole[Sum::time]));
  });
}

}  // namespace nstar::core::test
