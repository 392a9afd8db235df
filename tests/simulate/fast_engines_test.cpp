// The engines for pools and for customers in order, against the event engine on the same tapes.
#include "simulate/fast_engines.hpp"

#include "simulate/in_order/engine.hpp"
#include "simulate/lanes_support.hpp"
#include "simulate/pools/engine.hpp"
#include "simulate/wait_log.hpp"
#include "support/systems.hpp"

namespace nstar::core::test {
namespace {

Recording all_times(bool by_interval = false) {
  return {.waits = true,
          .sojourns = true,
          .by_interval = by_interval,
          .within = 0.3,
          .attempt_within = 0.3,
          .transient = {},
          .quick_abandon = 0.2,
          .quick_abandoned_attempt = 0.2};
}

void require_same(const Tally& fast, const Tally& events, std::initializer_list<Sum> sums) {
  for (const Sum sum : sums) {
    INFO("sum " << static_cast<int>(sum));
    REQUIRE(fast[sum] == Approx(events[sum]).epsilon(1e-8).margin(1e-6));
  }
}

void require_same_areas(const Tally& fast, const Tally& events) {
  using enum Sum;
  require_same(fast, events, {time, arrivals, present_area, queue_area, busy_area, not_off_area, full_time, startups});
  for (std::size_t k = 0; k < control_count; ++k) REQUIRE(fast.controls[k] == Approx(events.controls[k]).margin(1e-5));
}

void require_same_customers(const Tally& fast, const Tally& events) {
  using enum Sum;
  require_same(fast, events,
               {served, lost, abandoned, wait, wait_squared, waited, late, sojourn, abandoned_wait, quick_abandons,
                late_attempts, blocked_attempts, abandoned_attempts, quick_abandoned_attempts});
  // No time that is made of tenths lies near these, so rounding cannot move one past them.
  for (const double limit : {0.0, 0.26, 1.04, 3.05}) {
    REQUIRE(fast.waits.count_at_most(limit) == Approx(events.waits.count_at_most(limit)));
    if (limit > 0) REQUIRE(fast.sojourns.count_at_most(limit) == Approx(events.sojourns.count_at_most(limit)));
  }
}

void require_same_run(const Outcome& fast, const Outcome& events) {
  REQUIRE(fast.ending == events.ending);
  require_same_areas(fast.whole, events.whole);
  require_same_customers(fast.whole, events.whole);
  require_same(fast.whole, events.whole, {Sum::busy_periods, Sum::busy_period_time, Sum::closed_time});
}

void add_pool_policy(System& system, SystemGenerator& generator) {
  Policy& policy = system.policy.emplace();
  policy.per_server = generator.whole(1, 3);
  if (generator.one_in(2)) policy.n = generator.whole(1, 5);
  if (generator.one_in(2)) policy.poll = generator.tenths(1, 20);
  if (!generator.one_in(4)) policy.setup = Deterministic{generator.tenths(0, 30)};
  if (!generator.one_in(4)) policy.idle_timeout = Deterministic{generator.tenths(0, 30)};
  if (generator.one_in(2)) policy.min_servers = generator.whole(0, system.servers - 1);
}

/// Some intervals are empty, and some closed wholly or in part.
Profile drawn_profile(SystemGenerator& generator) {
  Profile profile;
  profile.interval = 30.003;  // no poll falls on its end, where rounding would decide which interval a start-up is in
  for (int i = 0; i < 12; ++i) {
    const double open = generator.one_in(6) ? 0 : generator.one_in(6) ? 12.0007 : profile.interval;
    profile.open_times.push_back(open);
    profile.rates.push_back(open == 0 || generator.one_in(8) ? 0 : generator.tenths(10, 40));
  }
  profile.rates[5] = 9;
  profile.open_times[5] = profile.interval;
  return profile;
}

Distribution untied_duration(SystemGenerator& generator, Count most_tenths) {
  return gamma_of(generator.tenths(1, most_tenths), generator.tenths(5, 12));
}

}  // namespace

TEST_CASE("pools agree with the event engine under steady arrivals", "[full_length]") {
  SystemGenerator generator(20);
  SamplerCache samplers;
  int compared = 0;
  for (unsigned scenario = 0; scenario < 300; ++scenario) {
    INFO("scenario " << scenario);
    System system = generator.patient_system();
    add_pool_policy(system, generator);
    const Prepared prepared(system, samplers);
    if (fastest_engine(prepared, all_times()) != Engine::pools) continue;
    ++compared;
    const auto runs = replications(scenario, {.warm_up = generator.whole(0, 1) * 1100,
                                              .length = 1300,
                                              .whole_cycles = generator.one_in(2),
                                              .longest_overrun = 700});
    const Outcome expected = run_events(prepared, all_times(), runs.back());
    on_each_target([&] { require_same_run(run_pools(std::array{&prepared}, all_times(), runs)[0].back(), expected); });
  }
  CHECK(compared > 250);
}

TEST_CASE("pools agree with the event engine under a profile, whatever their companions", "[full_length]") {
  SystemGenerator generator(21);
  SamplerCache samplers;
  for (unsigned scenario = 0; scenario < 100; ++scenario) {
    INFO("scenario " << scenario);
    System system = queue(Exponential{1}, generator.duration(20), generator.whole(6, 20));
    Profile& profile = system.arrivals.emplace<Profile>(drawn_profile(generator));
    profile.repeat = generator.one_in(2);
    add_pool_policy(system, generator);
    const Prepared prepared(system, samplers);
    add_pool_policy(system, generator);
    const Prepared companion(system, samplers);
    REQUIRE(fastest_engine(prepared, all_times()) == Engine::pools);
    const auto runs = replications(scenario, {.warm_up = Count{profile.repeat}, .length = 3});
    Outcome expected = profile.repeat ? run_events(prepared, all_times(), runs[2]) : Outcome{};
    for (int day = 0; day < 3 && !profile.repeat; ++day)
      expected += run_events(prepared, all_times(), {runs[2].key.child(day), {}});
    const Outcome alone = run_pools(std::array{&prepared}, all_times(), runs)[0][2];
    require_same_areas(alone.whole, expected.whole);
    // The engines differ on who counts of those who are waiting when a pass ends.
    if (!profile.repeat) require_same_run(alone, expected);
    on_each_target([&] {
      REQUIRE(run_pools(std::array{&companion, &prepared}, all_times(), runs)[1][2].whole.sums == alone.whole.sums);
    });
  }
}

TEST_CASE("a log that is replayed in stretches gives the figures of one replay, or none") {
  SystemGenerator generator(22);
  SamplerCache samplers;
  int joined = 0;
  for (int scenario = 0; scenario < 80; ++scenario) {
    INFO("scenario " << scenario);
    std::vector<double> gaps;
    std::vector<double> services;
    for (Count row = generator.whole(300, 14'000); row > 0; --row) {
      gaps.push_back(generator.one_in(30) ? generator.tenths(0, 300) : generator.tenths(0, 8));
      services.push_back(generator.tenths(0, 30));
    }
    System system = replay({0}, services, generator.whole(1, 7));
    system.arrivals = Trace{std::make_shared<std::vector<double>>(gaps), 1, {}};
    add_pool_policy(system, generator);
    const Prepared prepared(system, samplers);
    REQUIRE(fastest_engine(prepared, all_times()) == Engine::pools);
    const Outcome expected = run_events(prepared, all_times(), {StreamKey(), {}});
    require_same_run(run_pools(std::array{&prepared}, all_times(), replications(0, {.length = 1}))[0][0], expected);
    const std::optional<Outcome> in_stretches = replay_in_pools(std::array{&prepared}, all_times())[0];
    if (in_stretches) require_same_run(*in_stretches, expected);
    joined += static_cast<int>(in_stretches.has_value());
  }
  // One server is overloaded, and its queue never forgets where it started.
  CHECK((joined > 50 && joined < 80));
}

TEST_CASE("customers in order fare as on the event engine under steady arrivals") {
  SystemGenerator generator(23);
  SamplerCache samplers;
  int compared = 0;
  for (unsigned scenario = 0; scenario < 200; ++scenario) {
    INFO("scenario " << scenario);
    System system = queue(untied_duration(generator, 10), untied_duration(generator, 30), generator.whole(1, 12));
    if (generator.one_in(2)) {
      system.patience = untied_duration(generator, 20);
    } else if (load(system) > 0.9 || generator.one_in(2)) {
      system.waiting_room = generator.whole(0, 5);
    }
    const Prepared prepared(system, samplers);
    REQUIRE(can_run_in_order(prepared) == (load(system) <= 2));
    const auto runs = replications(
        scenario,
        {.warm_up = generator.whole(0, 1) * 300, .length = 900, .whole_cycles = true, .longest_overrun = 500});
    const auto fast = run_in_order(prepared, all_times(), std::span(runs).first<in_order_at_once>());
    for (std::size_t i = 0; i < in_order_at_once; ++i) {
      const Outcome expected = run_events(prepared, all_times(), runs[i]);
      REQUIRE(fast[i].ending == expected.ending);
      if (expected.ending != Ending::complete) continue;
      require_same_run(fast[i], expected);
      ++compared;
    }
  }
  CHECK(compared > 250);
}

// Which busy server leaves is drawn in another way by each engine, so here a shift ends only for all at once.
TEST_CASE("customers in order fare as on the event engine in each interval of a day") {
  SystemGenerator generator(24);
  SamplerCache samplers;
  for (unsigned scenario = 0; scenario < 150; ++scenario) {
    INFO("scenario " << scenario);
    System system = queue(Exponential{1}, untied_duration(generator, 40));
    Profile& profile = system.arrivals.emplace<Profile>(drawn_profile(generator));
    profile.repeat = generator.one_in(3);
    if (profile.repeat || generator.one_in(2)) system.patience = untied_duration(generator, 200);
    const bool has_breaks = generator.one_in(2);
    for (Count servers = 1; system.schedule.size() < profile.rates.size();) {
      servers = has_breaks && generator.one_in(5) ? 0 : servers + generator.whole(0, 2);
      system.schedule.push_back(servers);
    }
    if (profile.repeat) system.schedule.back() = 0;
    system.servers = std::ranges::max(system.schedule);
    const Prepared prepared(system, samplers);
    const Recording recording = all_times(!generator.one_in(4));
    REQUIRE(fastest_engine(prepared, recording) == Engine::in_order);
    const auto runs = replications(scenario, {.warm_up = Count{profile.repeat}, .length = profile.repeat ? 2 : 1});
    const Outcome fast = run_in_order(prepared, recording, std::span(runs).first<in_order_at_once>())[1];
    const Outcome expected =
        run_events(prepared, recording, profile.repeat ? runs[1] : Replication{runs[1].key.child(0), {}});
    require_same_areas(fast.whole, expected.whole);
    if (!profile.repeat) require_same_run(fast, expected);
    REQUIRE(fast.slices.size() == expected.slices.size());
    for (std::size_t i = 0; i < fast.slices.size(); ++i) {
      INFO("interval " << i);
      require_same_areas(fast.slices[i], expected.slices[i]);
      require_same(fast.slices[i], expected.slices[i], {Sum::server_area, Sum::overtime_area});
      if (!profile.repeat) require_same_customers(fast.slices[i], expected.slices[i]);
    }
  }
}

}  // namespace nstar::core::test
