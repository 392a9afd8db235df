// A controller that the station and the engine know nothing of, and what they take from declarations.
#include "simulate/events/event_loop.hpp"
#include "simulate/wait_log.hpp"
#include "support/catch.hpp"
#include "support/systems.hpp"

namespace nstar::core::test {
namespace {

struct TickingSettings {
  std::optional<double> tick;
  bool operator==(const TickingSettings&) const = default;

  static constexpr auto fields() {
    return std::tuple{Declared(&TickingSettings::tick, {.name = "tick", .rule = rules::period, .description = ""})};
  }
};

/// At each tick it wants one server, and one more for each who waits then or waited at the tick before.
class TickingController {
 public:
  using Settings = TickingSettings;
  static constexpr Switching switching = Switching::singly;
  static bool is_chosen(const Settings& policy) { return policy.tick.has_value(); }

  explicit TickingController(const Settings& policy) : period_(policy.tick.value()), next_tick_(period_) {}

  static Count initial_servers(Count /*present*/) { return 1; }
  static bool heeds(Count /*present*/, bool /*is_off*/) { return false; }
  static bool needs_oldest_arrival() { return false; }
  [[nodiscard]] Decision review(const Observation& /*seen*/) const { return {wanted_, {next_tick_}}; }
  Count wake(const Observation& seen) {
    next_tick_ += period_;
    wanted_ = 1 + std::max(seen.waiting, std::exchange(waited_before_, seen.waiting));
    return wanted_;
  }
  void shift(double by, double /*instant*/) { next_tick_ -= by; }

 private:
  double period_;
  double next_tick_;
  Count wanted_ = 1;
  Count waited_before_ = 0;
};

static_assert(Controller<TickingController>);
static_assert(!Controller<SwitchRule>);

}  // namespace

TEST_CASE("whether servers switch singly goes by the chosen controller") {
  PolicyOf<ThresholdController, TickingController> with_ticks;
  CHECK_FALSE(switches_singly(with_ticks));
  with_ticks.tick = 10;
  CHECK(switches_singly(with_ticks));
}

TEST_CASE("a ticking controller keeps its own clock and history, and can stop a busy server") {
  System system = replay({0, 1, 2, 43, 44}, {14, 25, 25, 20, 1}, 3);
  system.policy.emplace().setup = Deterministic{2};
  SamplerCache samplers;
  const Prepared prepared(system, samplers);
  const Recording recording;
  WaitLog log;
  const Tally tally =
      EventLoop(TickingController({.tick = 10}), prepared, recording, {StreamKey(1), {}}, &log).run().whole;
  // The tick at 10 starts two servers, which serve from 12 to 37. The tick at 20 remembers that two waited. The one at
  // 30 stops the idle server and a busy one, which drains until 37. The clock restarts at 43, yet the next tick is at
  // 50: it starts a server that is ready at 52. The last customer leaves at 63.
  CHECK(log.waits == std::map<Count, double>{{0, 0}, {1, 11}, {2, 10}, {3, 0}, {4, 8}});
  CHECK(tally[Sum::startups] == 3);
  CHECK(tally[Sum::not_off_area] == 1 * 10 + 3 * 20 + 1 * 20 + 2 * 13);
  CHECK(tally[Sum::overtime_area] == 7);
}

TEST_CASE("a controller in the list adds its keys to the policy, and is chosen by them") {
  PolicyOf<ThresholdController, PerServerController, TickingController> policy;
  std::string keys;
  for_each_setting(policy, [&](const Field& field, bool /*is_given*/) { keys += std::string(field.name) + " "; });
  CHECK(keys == "N p N1 N2 T D oldest_wait off_at poll setup idle_timeout min_servers per_server tick ");
  CHECK(std::holds_alternative<ThresholdController>(chosen_controller(policy)));
  policy.per_server = 2;
  CHECK(std::holds_alternative<PerServerController>(chosen_controller(policy)));
  policy.tick = 1;
  CHECK(std::holds_alternative<TickingController>(chosen_controller(policy)));
}

TEST_CASE("an instant is far shorter than each time in a policy, and D is no time") {
  System system = queue(Exponential{1}, Exponential{0.5});
  system.policy.emplace().d = 1e-7;
  CHECK(Instants(system).width == 1e-9);
  system.policy->idle_timeout = Deterministic{1e-6};
  CHECK(Instants(system).width * 1e10 == Approx(1));
  system.policy->setup = Deterministic{1e-7};
  CHECK(Instants(system).width * 1e11 == Approx(1));
}

TEST_CASE("the event engine refuses a feature that it does not list") {
  SamplerCache samplers;
  Prepared prepared(five_servers(3), samplers);
  prepared.features.add(Feature::other_setting);
  CHECK_NOTHROW(run_events(prepared, {}, {StreamKey(1), {.length = 10}}));
  prepared.features.add(static_cast<Feature>(static_cast<int>(Feature::other_setting) + 1));
  CHECK_THROWS_AS(run_events(prepared, {}, {StreamKey(1), {.length = 10}}), NotSupported);
}

}  // namespace nstar::core::test
