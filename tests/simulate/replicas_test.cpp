// The life of replicas, under a controller that follows a script; and laws that hold under every real controller.
#include "policies/autoscaler/defaults.hpp"
#include "simulate/events/event_loop.hpp"
#include "simulate/events/slots/parts.hpp"
#include "simulate/wait_log.hpp"
#include "support/catch.hpp"
#include "support/systems.hpp"

namespace nstar::core::test {
namespace {

/// Wants what its timetable says.
class ScriptedReplicas {
 public:
  using Settings = Policy;
  static constexpr Switching switching = Switching::replicas;
  static bool is_chosen(const Policy& /*policy*/) { return true; }

  explicit ScriptedReplicas(const Policy& /*policy*/, Timetable script = {}) : script_(std::move(script)) {}

  [[nodiscard]] Count initial_servers(Count /*present*/) const { return script_.change(0).servers; }
  static bool heeds(Count /*present*/, bool /*is_off*/) { return true; }
  static bool needs_oldest_arrival() { return false; }
  [[nodiscard]] Decision review(const Observation& /*seen*/) const {
    return {script_.change(step_).servers, {script_.change(step_ + 1).time - shifted_}};
  }
  Count wake(const Observation& /*seen*/) { return script_.change(++step_).servers; }
  void shift(double by, double /*instant*/) { shifted_ += by; }

 private:
  Timetable script_;
  std::size_t step_ = 0;
  double shifted_ = 0;
};

System under_keda(System system, double setup, double grace) {
  Policy& policy = system.policy.emplace();
  policy.type = PolicyType::keda;
  policy.second = 1;
  policy.target = 1;
  policy.setup = Deterministic{setup};
  policy.termination_grace = grace;
  return system;
}

Outcome run_script(const System& system, const Timetable& script, Watcher* watcher = nullptr) {
  SamplerCache samplers;
  const Prepared prepared(system, samplers);
  return EventLoop<ScriptedReplicas, void, SlotParts>(ScriptedReplicas(*system.policy, script), prepared, {},
                                                      {StreamKey(1), {}}, watcher)
      .run();
}

/// Any of the controllers with slots, on a bursty log whose times are tenths of a second, so that ties are common.
/// `unit` is one second in the scenario's unit.
System generated_service(unsigned seed, double unit = 1) {
  SystemGenerator draw(seed);
  std::vector<double> times{0};
  std::vector<double> services;
  while (times.size() < 300) times.push_back(times.back() + draw.tenths(0, draw.one_in(20) ? 4000 : 60));
  while (services.size() < times.size()) services.push_back(draw.tenths(0, draw.one_in(10) ? 400 : 60) * unit);
  for (double& time : times) time *= unit;
  const auto seconds = [&](Count from, Count to) { return static_cast<double>(draw.whole(from, to)) * unit; };

  System system = replay(times, services, draw.one_in(5) ? unlimited : draw.whole(2, 8));
  system.concurrency = draw.whole(1, 4);
  if (draw.one_in(2)) system.slowdown.share = draw.tenths(1, 5);
  system.routing = draw.one_in(2) ? Routing::pack : Routing::spread;
  Policy policy;
  policy.setup = Deterministic{draw.tenths(0, 300) * unit};
  const auto type = static_cast<PolicyType>(seed % 4);
  if (type == PolicyType::threshold) {
    if (draw.one_in(2)) policy.per_server = draw.whole(1, 4);
    policy.idle_timeout = Deterministic{seconds(0, 60)};
    system.servers = std::min<Count>(system.servers, 8);
  } else {
    policy.type = type;
    policy.second = unit;
    policy.target = draw.tenths(5, 40);
    policy.termination_grace = seconds(0, 20);
    policy.shutdown = seconds(0, 3);
  }
  if (type == PolicyType::knative) policy.window = seconds(6, 60);
  if (type == PolicyType::keda) policy.cooldown_period = seconds(0, 90);
  if (type == PolicyType::hpa || type == PolicyType::keda) {
    policy.behavior.emplace().scale_down.emplace().stabilization_window = seconds(0, 60);
  }
  system.policy = with_defaults(policy);
  return system;
}

}  // namespace

TEST_CASE("the newest replica stops first, and is paid until it is empty and has shut down") {
  System system = under_keda(replay({0, 1, 20}, {4, 9, 1}, 3), 0, infinity);
  system.policy->shutdown = 0.5;
  const Tally tally = run_script(system, {{{0, 2}, {2, 1}}}).whole;
  CHECK(tally[Sum::not_off_area] == Approx(21 + 10.5));
  CHECK(tally[Sum::startups] == 0);
  CHECK(tally[Sum::interrupted] == 0);
}

TEST_CASE("a stopped replica takes nobody, and leaves room for a new one") {
  System system = under_keda(replay({0, 2}, {10, 1}, 1), 1, infinity);
  system.concurrency = 2;
  WaitLog log;
  const Tally tally = run_script(system, {{{0, 1}, {1, 0}, {3, 1}}}, &log).whole;
  CHECK(log.waits.at(1) == Approx(2));
  CHECK(tally[Sum::not_off_area] == Approx(10 + 7));
  CHECK(tally[Sum::zeroed_with_work] == 1);
}

TEST_CASE("a replica that is stopped in its set-up never serves") {
  const Tally tally = run_script(under_keda(replay({0}, {1}, 2), 5, 30), {{{0, 0}, {1, 1}, {3, 0}, {4, 1}}}).whole;
  CHECK(tally[Sum::wait] == Approx(9));
  CHECK(tally[Sum::not_off_area] == Approx(2 + 6));
  CHECK(tally[Sum::startups] == 2);
  CHECK(tally[Sum::stopped_in_set_up] == 1);
}

TEST_CASE("those who are cut short go back in order of first arrival, and start again") {
  // Both are killed at 5. The one replica from 6 on serves them ahead of the third, who has waited since 2.
  WaitLog log;
  const Tally tally =
      run_script(under_keda(replay({0, 1, 2}, {10, 7, 1}, 2), 0, 2), {{{0, 2}, {3, 0}, {6, 1}}}, &log).whole;
  CHECK(log.waits == std::map<Count, double>{{0, 6}, {1, 15}, {2, 21}});
  CHECK(tally[Sum::served] == 3);
  CHECK(tally[Sum::interrupted] == 2);
  CHECK(tally[Sum::wait] == Approx(6 + 15 + 21));
  CHECK(tally[Sum::busy_area] == Approx(5 + 4 + 18));
  CHECK(tally[Sum::not_off_area] == Approx(10 + 18));
}

TEST_CASE("a service that ends just as the grace does is not cut short") {
  const Outcome outcome = run_script(under_keda(replay({0, 0.1}, {0, 0.2 + 0.4}, 1), 0, 0.4), {{{0, 1}, {0.3, 0}}});
  CHECK(outcome.ending == Ending::complete);
  CHECK(outcome.whole[Sum::interrupted] == 0);
}

TEST_CASE("a customer who is cut short twice counts once") {
  const Tally tally =
      run_script(under_keda(replay({0}, {10}, 1), 0, 1), {{{0, 1}, {1, 0}, {3, 1}, {4, 0}, {6, 1}}}).whole;
  CHECK(tally[Sum::interrupted] == 1);
  CHECK(tally[Sum::wait] == Approx(6));
}

TEST_CASE("a run ends if its work can never finish") {
  const System system = under_keda(replay({0}, {10}, 1), 0, 1);
  CHECK(run_script(system, {{{0, 1}, {1, 0}}, 3}).ending == Ending::never_finishes);
  CHECK(run_script(system, {{{0, 1}, {1, 0}}}).ending == Ending::never_finishes);
}

TEST_CASE("under every controller, Little's law holds exactly") {
  int with_cuts = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    INFO("seed " << seed);
    const Outcome outcome = run_once(generated_service(seed), {});
    const Tally& tally = outcome.whole;
    REQUIRE(outcome.ending == Ending::complete);
    REQUIRE(tally[Sum::served] == 300);
    REQUIRE(tally[Sum::present_area] == Approx(tally[Sum::sojourn]).epsilon(1e-9));
    // A wait takes in any service that was cut short.
    if (tally[Sum::interrupted] == 0) REQUIRE(tally[Sum::queue_area] == Approx(tally[Sum::wait]).margin(1e-6));
    with_cuts += static_cast<int>(tally[Sum::interrupted] > 0);
  }
  CHECK(with_cuts > 50);
}

TEST_CASE("under every controller, each arrival is served, is lost or abandons, and the paid servers hold the busy") {
  int with_leavers = 0;
  for (unsigned seed = 400; seed < 800; ++seed) {
    INFO("seed " << seed);
    System system = generated_service(seed);
    system.waiting_room = 1 + seed % 3;
    system.patience = Exponential{20};
    if (seed % 5 == 0) system.retrial = Retrial{Uniform{0, 9}, 0.5, 0.3};
    struct Spare : Watcher {
      void passes(double /*duration*/, const PathPoint& state) override {
        fewest = std::min(fewest, state.not_off * slots - state.busy);
      }
      double slots = 0;
      double fewest = 0;
    } spare;
    spare.slots = static_cast<double>(system.concurrency);
    const Tally tally = run_once(system, {}, seed, &spare).whole;
    REQUIRE(tally[Sum::served] + tally[Sum::lost] + tally[Sum::abandoned] == 300);
    REQUIRE(spare.fewest == 0);
    with_leavers += static_cast<int>(tally[Sum::lost] > 0 && tally[Sum::abandoned] > 0);
  }
  CHECK(with_leavers > 50);
}

TEST_CASE("under every controller, the unit of time changes nothing") {
  for (unsigned seed = 800; seed < 1000; ++seed) {
    const double unit = seed % 8 < 4 ? 1.0 / 3600 : 1000;
    INFO("seed " << seed);
    const Tally plain = run_once(generated_service(seed), {}).whole;
    const Tally other = run_once(generated_service(seed, unit), {}).whole;
    for (const Sum count : {Sum::startups, Sum::interrupted}) REQUIRE(other[count] == plain[count]);
    for (const Sum time : {Sum::wait, Sum::sojourn, Sum::not_off_area}) {
      REQUIRE(other[time] / unit == Approx(plain[time]).margin(1e-6));
    }
  }
}

}  // namespace nstar::core::test
