// What must hold on every path of a system with classes, groups, batches, breakdowns or hysteresis.
#include "simulate/slowed.hpp"
#include "simulate/wait_log.hpp"
#include "support/catch.hpp"
#include "support/mixed_systems.hpp"

namespace nstar::core::test {
namespace {

/// The system's classes, or its own arrivals, as a finite profile. Everyone has left when a run of it ends.
System for_a_while(System system) {
  const auto profile_of = [](const Arrivals& arrivals) {
    const double rate = arrival_rate(arrivals);
    return Profile{.interval = 40, .rates = {rate, rate / 4, rate, 0}, .open_times = {}, .clock_start = {}};
  };
  if (std::holds_alternative<ServiceByState>(system.service)) system.service = service_distributions(system).front();
  system.arrivals = profile_of(system.arrivals);
  for (CustomerClass& kind : system.classes) kind.arrivals = profile_of(kind.arrivals);
  pool_arrivals(system);
  return system;
}

void require_same_path(const System& one, const System& other) {
  const Tally expected = run_once(one, {.length = 400}).whole;
  const Tally seen = run_once(other, {.length = 400}).whole;
  for (const Sum sum : {Sum::time, Sum::present_area, Sum::queue_area, Sum::busy_area, Sum::not_off_area,
                        Sum::full_time, Sum::lost, Sum::abandoned, Sum::startups, Sum::busy_periods}) {
    INFO("sum " << static_cast<int>(sum));
    REQUIRE(seen[sum] == Approx(expected[sum]).margin(1e-6));
  }
}

}  // namespace

TEST_CASE("groups of one, batches of one and off_at 0 each leave the plain system") {
  SystemGenerator generator(21);
  for (int scenario = 0; scenario < 200; ++scenario) {
    INFO("scenario " << scenario);
    const System plain = generator.any_system();
    System grouped = plain;
    grouped.group = Group::of(1);
    require_same_path(plain, grouped);
    System batched = plain;
    batched.batch = Batch{};
    require_same_path(plain, batched);
    if (!plain.policy || plain.policy->per_server) continue;
    System with_off_at = plain;
    with_off_at.policy->off_at = 0;
    require_same_path(plain, with_off_at);
  }
}

TEST_CASE("one class is the plain system, under any discipline") {
  SystemGenerator generator(22);
  for (int scenario = 0; scenario < 100; ++scenario) {
    INFO("scenario " << scenario);
    // A class has random numbers of its own, so this draws none.
    System plain = generator.any_system();
    plain.arrivals = Sequence{{generator.tenths(0, 3), generator.tenths(0, 9), generator.tenths(2, 40)}};
    plain.service = Deterministic{generator.tenths(1, 20)};
    if (plain.patience) plain.patience = Deterministic{generator.tenths(1, 30)};
    if (plain.retrial) plain.retrial = Retrial{Deterministic{generator.tenths(3, 20)}, 0, plain.patience ? 1.0 : 0.0};
    if (plain.policy && plain.policy->setup) plain.policy->setup = Deterministic{0.7};
    if (plain.policy) plain.policy->bilevel.reset();
    System one_class = plain;
    one_class.classes = {{"only", plain.arrivals}};
    one_class.discipline = static_cast<Discipline>(generator.whole(0, 2));
    pool_arrivals(one_class);
    require_same_path(plain, one_class);
  }
}

TEST_CASE("work is conserved across disciplines") {
  MixedGenerator generator(23);
  for (int scenario = 0; scenario < 60; ++scenario) {
    INFO("scenario " << scenario);
    System system = queue(Exponential{1}, Exponential{1});
    const std::array services{generator.tenths(1, 5), generator.tenths(1, 9), generator.tenths(1, 14)};
    for (const double service : services) add_class(system, Exponential{8}, Deterministic{service});
    system.classes[generator.whole(0, 2)].group = generator.group();
    if (generator.one_in(2)) system.policy = threshold(generator.whole(1, 6));
    const auto run_under = [&](Discipline discipline) {
      system.discipline = discipline;
      return run_once(system, whole_cycles(400)).whole;
    };
    const Tally fifo = run_under(Discipline::fifo);
    const Tally priority = run_under(Discipline::priority);
    const Tally preemptive = run_under(Discipline::preemptive);
    for (const Sum sum : {Sum::time, Sum::served, Sum::busy_area, Sum::busy_periods, Sum::busy_period_time}) {
      REQUIRE(priority[sum] == Approx(fifo[sum]));
      REQUIRE(preemptive[sum] == Approx(fifo[sum]));
    }
    // Kleinrock's law: the waits, weighted by the work that waits, add up to the same.
    const auto waiting_work = [&](const Tally& tally) {
      double total = 0;
      for (std::size_t k = 0; k < services.size(); ++k) total += services[k] * tally.classes[k][Sum::wait];
      return total;
    };
    REQUIRE(waiting_work(priority) == Approx(waiting_work(fifo)));
    REQUIRE(preemptive.classes[0][Sum::wait] <= priority.classes[0][Sum::wait] + 1e-9);
  }
}

TEST_CASE("in each class, customers are conserved and Little's law holds exactly") {
  MixedGenerator generator(24);
  int with_classes = 0;
  int cut_short = 0;
  for (int scenario = 0; scenario < 300; ++scenario) {
    INFO("scenario " << scenario);
    System system = for_a_while(generator.mixed_system());
    if (system.retrial) system.retrial->probability = system.retrial->after_abandon = 0;
    const Outcome outcome = run_once(system, {});
    if (outcome.ending != Ending::complete) continue;
    const Tally& all = outcome.whole;
    with_classes += static_cast<int>(all.classes.size() > 1);
    cut_short += static_cast<int>(all[Sum::interrupted] > 0);
    // Averages over time stop with the profile, so this watches to the very end.
    struct Areas : Watcher {
      void passes(double duration, const PathPoint& state) override { present += duration * state.present; }
      double present = 0;
    } areas;
    run_once(system, {}, 1, &areas);
    REQUIRE(areas.present == Approx(all[Sum::sojourn] + all[Sum::abandoned_wait]).margin(1e-6));
    const bool ends_empty = areas.present == Approx(all[Sum::present_area]).epsilon(1e-12);
    Tally sum_of_classes;
    for (const Tally& own : all.classes.empty() ? std::vector{all} : all.classes) {
      sum_of_classes += own;
      REQUIRE(own[Sum::served] + own[Sum::lost] + own[Sum::abandoned] == own[Sum::arrivals]);
      if (!ends_empty) continue;
      REQUIRE(own[Sum::present_area] == Approx(own[Sum::sojourn] + own[Sum::abandoned_wait]).margin(1e-6));
      if (all[Sum::interrupted] == 0)
        REQUIRE(own[Sum::queue_area] == Approx(own[Sum::wait] + own[Sum::abandoned_wait]).margin(1e-6));
    }
    for (const Sum sum : {Sum::arrivals, Sum::present_area, Sum::busy_area, Sum::wait, Sum::interrupted})
      REQUIRE(sum_of_classes[sum] == Approx(all[sum]).margin(1e-6));
  }
  CHECK(with_classes > 60);
  CHECK(cut_short > 3);
}

TEST_CASE("rescaling time leaves the counts of a mixed system alone") {
  MixedGenerator generator(25);
  for (int scenario = 0; scenario < 300; ++scenario) {
    INFO("scenario " << scenario);
    const System system = generator.mixed_system();
    // Rounding decides which of two servers that finish together is first, which shows if they differ in wear or load.
    const bool servers_differ = system.servers > 1 && (system.breakdowns || system.concurrency > 1);
    if (has_autoscaler(system) || servers_differ) continue;
    const Tally plain = run_once(system, {.length = 300}).whole;
    const Tally slow = run_once(slowed(system, 3600), {.length = 300}).whole;
    for (const Sum count : {Sum::served, Sum::lost, Sum::abandoned, Sum::startups, Sum::batches, Sum::retries})
      REQUIRE(slow[count] == Approx(plain[count]));
    for (const Sum time : {Sum::time, Sum::wait, Sum::present_area, Sum::not_off_area, Sum::down_area})
      REQUIRE(slow[time] == Approx(3600 * plain[time]).margin(1e-4));
  }
}

TEST_CASE("a class has the same customers whatever the other classes are") {
  System system = queue(Exponential{1}, gamma_of(1, 2), unlimited);
  add_class(system, Exponential{1});
  add_class(system, Exponential{0.5});
  system.classes[1].group = Group{.geometric_mean = 2};
  const auto sojourns_of_b = [](const System& one) {
    return run_once(for_a_while(one), {}).whole.classes.at(find_class(one, "b").value())[Sum::sojourn];
  };
  const double expected = sojourns_of_b(system);
  REQUIRE(expected > 0);
  std::swap(system.classes[0], system.classes[1]);
  CHECK(sojourns_of_b(system) == Approx(expected));
  system.classes[1].arrivals = Renewal{Exponential{0.1}};
  CHECK(sojourns_of_b(system) == Approx(expected));
  system.classes.pop_back();
  CHECK(sojourns_of_b(system) == Approx(expected));
  system.classes[0].name = "other";
  CHECK(run_once(for_a_while(system), {}).whole[Sum::sojourn] != Approx(expected));
}

}  // namespace nstar::core::test
