// The controllers skip ticks, and count in seconds on a clock in any unit that is often set back. None of it may show.
#include <random>

#include "policies/every_tick.hpp"
#include "support/catch.hpp"

namespace nstar::core::test {
namespace {

/// Random settings and traffic. Times are in quarters of a second, so that many events share an instant with a tick.
/// One seed gives the same case in every unit.
class RandomCase {
 public:
  RandomCase(PolicyType type, std::uint64_t seed, double second) : random_(seed), second_(second) {
    site.servers = one_of<Count>({3, 12, 60, unlimited});
    policy.type = type;
    policy.second = script.second = second;
    policy.min_servers = std::max<Count>(one_of<Count>({0, 0, 0, 1, 3}), type == PolicyType::hpa ? 1 : 0);
    type == PolicyType::knative ? draw_knative() : draw_hpa();
    if (type == PolicyType::keda) draw_keda();
    draw_traffic();
  }

  Policy policy;
  Site site;
  Script script;

 private:
  template <class Value = double>
  Value one_of(std::initializer_list<Value> values) {
    return values.begin()[random_() % values.size()];
  }
  double seconds(std::initializer_list<double> values) { return one_of(values) * second_; }
  bool one_in(std::uint64_t times) { return random_() % times == 0; }

  ScalingRules draw_direction() {
    using enum ScalingRules::Select;
    ScalingRules drawn{seconds({0, 20, 60, 300}), one_of({max, max, max, min, min, disabled}), {}};
    if (one_in(3)) return drawn;
    drawn.policies = {{ScalingLimit::Unit::pods, one_of<Count>({1, 4}), seconds({1, 15, 70, 400})},
                      {ScalingLimit::Unit::percent, one_of<Count>({10, 50, 100}), seconds({15, 60})}};
    if (one_in(2)) drawn.policies->erase(drawn.policies->begin() + one_of({0, 1}));
    return drawn;
  }

  void draw_hpa() {
    policy.target = one_of({0.7, 1.0, 2.5, 5.0});
    policy.metric = one_of({HpaSettings::Reading::present, HpaSettings::Reading::waiting});
    policy.sync_period = seconds({2.5, 7, 15, 15, 400});
    policy.sync_offset = seconds({0, 5, 0.25, 100});
    policy.tolerance = one_of({0.0, 0.1, 0.4});
    if (!one_in(3)) policy.behavior = Behavior{draw_direction(), draw_direction()};
  }

  void draw_keda() {
    policy.activation = one_of({0.0, 0.0, 2.0});
    policy.polling_interval = seconds({1, 10, 30});
    policy.cooldown_period = seconds({0, 45, 300});
    policy.initial_cooldown_period = seconds({0, 200});
    if (policy.min_servers > 0 && one_in(2)) policy.idle_servers = 0;
    timetable_ = {{{0, one_of<Count>({0, 2})}, {seconds({200, 301}), 11}, {seconds({450, 600}), 0}}, seconds({1800})};
    if (one_in(3)) site.timetable = &timetable_;
  }

  void draw_knative() {
    site.concurrency = one_of<Count>({1, 1, 4, 120, 400, unlimited});
    if (one_in(3)) policy.target = one_of({1.0, 2.5});
    policy.target_utilization = one_of({0.01, 0.7, 0.7, 1.0});
    policy.window = seconds({6, 15, 32, 60});
    policy.panic_window = one_of({0.01, 0.1, 0.3, 1.0});
    policy.panic_threshold = one_of({1.1, 2.0, 10.0});
    policy.scale_down_delay = seconds({0, 0, 1, 45, 200});
    policy.retention_period = seconds({0, 0, 7.5, 120});
    if (one_in(4)) policy.activation_scale = 3;
  }

  /// Bursts, lulls, and long spells at one level, which ends at nobody.
  void draw_traffic() {
    script.replicas = *policy.min_servers;
    script.setup = one_of({0.0, 3.25, 10.0, 10.0, 90.0, 700.0});
    script.rises_are_arrivals = true;
    double time = one_of({0.0, 3.0});
    for (int step = 0; step < 40; ++step) {
      script.present.push_back({one_of<Count>({0, 0, 0, 1, 1, 2, 3, 10, 11, 30}), time});
      time += one_of({0.0, 0.25, 0.5, 1.0, 2.0, 5.0, 15.0, 30.0, 61.0, 150.75, 420.0});
    }
    script.present.push_back({0, time});
    script.arrivals_end = time * one_of({0.8, 1.0});
    script.until = time + 1500;
  }

  std::mt19937_64 random_;
  double second_;
  Timetable timetable_;
};

template <class Plain>
void check_against_every_tick(PolicyType type, std::uint64_t cases) {
  Count changes = 0;
  Count ticks = 0;
  Count wakes = 0;
  for (std::uint64_t seed = 0; seed < cases; ++seed) {
    RandomCase plain(type, seed, 1);
    plain.script.sets_clock_back = false;
    const Played truth = Stage(Plain(plain.policy, plain.site), plain.script).play();
    changes += std::ssize(truth.changes);
    for (const double second : {1.0, 1000.0, 1.0 / 60, 1.0 / 86400}) {
      const RandomCase drawn(type, seed, second);
      const Played played = play(drawn.policy, drawn.site, drawn.script);
      CAPTURE(seed, second);
      REQUIRE(played.changes == truth.changes);
      ticks += truth.wakes;
      wakes += played.wakes;
    }
  }
  CHECK(changes > 5 * static_cast<Count>(cases));
  CHECK(wakes < ticks / 4);
}

TEST_CASE("the HPA does what it would if it took every sync") {
  check_against_every_tick<EverySync>(PolicyType::hpa, 400);
}

TEST_CASE("KEDA does what it would if it took every poll and sync") {
  check_against_every_tick<EverySync>(PolicyType::keda, 400);
}

TEST_CASE("Knative does what it would if it took every second") {
  check_against_every_tick<EverySecond>(PolicyType::knative, 150);
}

TEST_CASE("an autoscaler sets no timer once nothing can change without an event") {
  const PolicyType type = GENERATE(PolicyType::hpa, PolicyType::keda, PolicyType::knative);
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    RandomCase drawn(type, seed, 1);
    drawn.site.timetable = nullptr;
    drawn.script.until += 1e5;
    CAPTURE(type, seed);
    REQUIRE(play(drawn.policy, drawn.site, drawn.script).sleeps);
  }
}

TEST_CASE("the clock keeps whole seconds exact through a million shifts in another unit") {
  constexpr double second = 1.0 / 3600;
  AlarmClock clock(second);
  std::mt19937_64 random(1);
  double seconds = 0;
  for (int shift = 0; shift < 1'000'000; ++shift) {
    // As in a log: each time is converted, and the gap is the difference.
    const double before = std::exchange(seconds, seconds + static_cast<double>(random() % 25));
    clock.shift(seconds * second - before * second, 1e-8 * second);
  }
  CHECK(clock.now({}) == seconds);
}

}  // namespace
}  // namespace nstar::core::test
