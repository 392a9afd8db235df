// KEDA on imposed metrics. K7 has the cases of KEDA's own tests. The others are worked out from the rules.
#include "policies/stage.hpp"
#include "support/catch.hpp"

namespace nstar::core::test {
namespace {

Policy keda(double target = 1) { return policy_of(PolicyType::keda, target); }

Levels keda_counts(const Policy& policy, const Script& script, const Timetable* timetable = nullptr) {
  const Played played = play(policy, {.servers = 100, .timetable = timetable}, script);
  CHECK(played.sleeps);
  return played.changes;
}

TEST_CASE("K1: KEDA starts one replica, and goes to zero from any count") {
  Policy policy = keda(5);
  const Script script{{{12, 10}, {0, 100}}};
  CHECK(keda_counts(policy, script) == Levels{{1, 30}, {3, 35}, {0, 390}});
  policy.cooldown_period = 600;
  CHECK(keda_counts(policy, script) == Levels{{1, 30}, {3, 35}, {1, 395}, {0, 690}});
}

TEST_CASE("K2: a backlog below the activation value gets no replica") {
  Policy policy = keda(10);
  policy.activation = 50;
  CHECK(keda_counts(policy, {{{40, 10}, {51, 200}, {40, 250}}}) == Levels{{1, 210}, {4, 215}, {6, 230}, {0, 540}});
}

TEST_CASE("K3: the HPA's recommendations outlast a short spell at zero") {
  Policy policy = keda();
  policy.cooldown_period = 60;
  const Script script{{{8, 10}, {0, 70}, {1, 170}}};
  CHECK(keda_counts(policy, script) ==
        Levels{{1, 30}, {4, 35}, {8, 50}, {0, 120}, {1, 180}, {4, 185}, {8, 200}, {1, 365}});
  policy.behavior.emplace();
  CHECK(keda_counts(policy, script) == Levels{{1, 30}, {5, 35}, {8, 50}, {0, 120}, {1, 180}});
}

TEST_CASE("K4: the initial cool-down holds only until the first active poll") {
  Policy policy = keda();
  policy.initial_cooldown_period = 120;
  CHECK(keda_counts(policy, {.present = {}, .replicas = 1}) == Levels{{0, 120}});
  policy.initial_cooldown_period = 600;
  policy.cooldown_period = 60;
  CHECK(keda_counts(policy, {.present = {{1, 0}, {0, 10}}, .replicas = 1}) == Levels{{0, 60}});
}

TEST_CASE("K5: a cron trigger is a floor, and the cool-down runs after it") {
  const Timetable hours{{{0, 0}, {100, 3}, {700, 0}}};
  CHECK(keda_counts(keda(5), {{{30, 200}, {0, 260}}}, &hours) ==
        Levels{{1, 120}, {3, 125}, {6, 200}, {3, 545}, {0, 990}});
}

TEST_CASE("K6: with idle_servers, KEDA moves between zero and the minimum") {
  Policy policy = keda();
  policy.min_servers = 3;
  policy.idle_servers = 0;
  CHECK(keda_counts(policy, {{{1, 10}, {0, 40}}}) == Levels{{3, 30}, {0, 330}});
}

TEST_CASE("K7: KEDA's first poll") {
  const auto polled = [](Count minimum, std::optional<Count> idle, PollLoop::Input input) {
    Policy policy = keda();
    policy.min_servers = minimum;
    policy.idle_servers = idle;
    return PollLoop(with_defaults(policy)).poll_by(0, input);
  };
  CHECK(polled(0, {}, {10, false}) == 0);
  CHECK(polled(5, {}, {1, false}) == 5);
  CHECK(polled(0, {}, {0, true}) == 1);
  CHECK(polled(5, 0, {10, false}) == 0);
  CHECK(polled(5, 0, {0, true}) == 5);
}

TEST_CASE("at one instant KEDA polls, then the HPA syncs, and then customers arrive") {
  Policy policy = keda();
  policy.sync_offset = 0;
  CHECK(keda_counts(policy, {.present = {{3, 0}}, .rises_are_arrivals = true}) == Levels{{3, 30}});
  CHECK(keda_counts(policy, {.present = {{3, 60}}, .rises_are_arrivals = true}) == Levels{{3, 90}});
}

TEST_CASE("once the arrivals have ended, anyone waiting makes KEDA active") {
  Policy policy = keda(10);
  policy.activation = 5;
  Script script{{{2, 10}, {3, 100}}};
  CHECK(keda_counts(policy, script).empty());
  script.arrivals_end = 100;
  CHECK(keda_counts(policy, script) == Levels{{1, 120}});
}

}  // namespace
}  // namespace nstar::core::test
