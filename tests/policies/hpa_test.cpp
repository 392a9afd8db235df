// The HPA on imposed metrics. H7, H8 and the first two steps of H6 are figures from Kubernetes' own tests and
// documentation. The others are worked out from the rules.
#include "policies/stage.hpp"
#include "support/catch.hpp"

namespace nstar::core::test {
namespace {

using enum ScalingLimit::Unit;

/// It syncs at 0, 15, 30, and so on.
Policy hpa(std::optional<Behavior> behavior = {}, double target = 1) {
  Policy policy = policy_of(PolicyType::hpa, target);
  policy.sync_offset = 0;
  policy.behavior = std::move(behavior);
  return policy;
}

Levels hpa_counts(const Policy& policy, Count replicas, const Levels& metric, Count most = 100) {
  const Played played = play(policy, {.servers = most}, {.present = metric, .replicas = replicas});
  CHECK(played.sleeps);
  return played.changes;
}

Behavior going_up(const ScalingRules& given) { return {given, {}}; }
Behavior going_down(const ScalingRules& given) { return {{}, given}; }

TEST_CASE("H1: the HPA doubles the count, from 4 without a behavior and from 5 with one") {
  CHECK(hpa_counts(hpa(), 1, {{100, 0}}, 30) == Levels{{4, 0}, {8, 15}, {16, 30}, {30, 45}});
  CHECK(hpa_counts(hpa(Behavior{}), 1, {{100, 0}}, 30) == Levels{{5, 0}, {10, 15}, {20, 30}, {30, 45}});
}

TEST_CASE("H2: the HPA's tolerance includes its ends") {
  const Policy policy = hpa(going_down({0, {}, {}}), 5);
  CHECK(hpa_counts(policy, 20, {{89, 0}}) == Levels{{18, 0}});
  CHECK(hpa_counts(policy, 20, {{90, 0}}).empty());
  CHECK(hpa_counts(policy, 20, {{110, 0}}).empty());
  CHECK(hpa_counts(policy, 20, {{111, 0}}) == Levels{{23, 0}});
}

TEST_CASE("H3: the HPA scales down to the highest recommendation of five minutes") {
  CHECK(hpa_counts(hpa(), 8, {{8, 0}, {5, 10}, {0, 70}}) == Levels{{5, 300}, {1, 360}});
}

TEST_CASE("H4: one high reading keeps raising the count, unless there is a behavior") {
  const Levels spike{{20, 0}, {0, 10}};
  CHECK(hpa_counts(hpa(), 1, spike) == Levels{{4, 0}, {8, 15}, {16, 30}, {20, 45}, {1, 300}});
  CHECK(hpa_counts(hpa(Behavior{}), 1, spike) == Levels{{5, 0}, {1, 300}});
}

TEST_CASE("H5: the HPA scales up to the lowest recommendation of its window") {
  CHECK(hpa_counts(hpa(going_up({60, {}, {}})), 2, {{2, 0}, {6, 10}, {4, 40}, {9, 70}}) ==
        Levels{{4, 60}, {8, 120}, {9, 135}});
}

TEST_CASE("H6: the HPA scales down by whichever policy allows more") {
  Levels expected;
  for (const Count count : {72, 64, 57, 51, 45, 40, 36, 32, 28, 24, 20, 16, 12, 10}) {
    expected.push_back({count, 60.0 * static_cast<double>(expected.size())});
  }
  CHECK(hpa_counts(hpa(going_down({0, {}, {{{pods, 4, 60}, {percent, 10, 60}}}})), 80, {{10, 0}}) == expected);
}

TEST_CASE("H7: the HPA's policies count from where the period began") {
  const auto moved = [](Count count, Count goal, const Behavior& behavior, const std::vector<Count>& changes = {}) {
    RateLimits limits(with_defaults(hpa(behavior)), {0, 15});
    Count sync = 0;
    for (const Count change : changes) limits.record(sync++, change);
    return limits.move(sync, count, goal);
  };
  CHECK(moved(10, 50, {}) == 20);
  CHECK(moved(10, 500, going_up({{}, {}, {{{pods, 100, 60}, {percent, 100, 60}}}})) == 110);
  CHECK(moved(100, 2, going_down({{}, {}, {{{pods, 20, 60}, {percent, 1, 60}}}})) == 80);
  CHECK(moved(100, 500, going_up({{}, {}, {{{pods, 5, 60}}}}), {1, 5, 9}) == 100);
  CHECK(moved(100, 500, going_up({{}, {}, {{{percent, 200, 60}}}}), {1, 5, 9}) == 255);
  CHECK(moved(6, 24, going_up({{}, {}, {{{percent, 300, 60}}}}), {4, -2}) == 16);
}

TEST_CASE("H8: recommendations more than five minutes old are forgotten") {
  Policy policy = hpa();
  policy.sync_period = 60;
  policy.tolerance = 0;
  const Script script{
      .present = {{10, 0}, {9, 60}, {0, 120}, {5, 480}, {4, 540}, {3, 600}}, .replicas = 10, .until = 600};
  CHECK(play(policy, {.servers = 100}, script).changes.back().count == 5);
}

TEST_CASE("select_policy takes the shortest move, or none") {
  using enum ScalingRules::Select;
  CHECK(hpa_counts(hpa(going_up({{}, min, {}})), 1, {{12, 0}}) == Levels{{2, 0}, {4, 15}, {8, 30}, {12, 45}});
  CHECK(hpa_counts(hpa(going_up({{}, disabled, {}})), 1, {{12, 0}}).empty());
  CHECK(hpa_counts(hpa(going_down({{}, disabled, {}})), 9, {{0, 0}}).empty());
}

TEST_CASE("the HPA holds its target in thousandths") {
  CHECK(hpa_counts(hpa({}, 0.7), 20, {{21, 0}}) == Levels{{30, 0}});  // 21 / 0.7 is just above 30
}

TEST_CASE("the HPA's metric leaves out the orbit, and those in service if it counts the waiting") {
  const Observation seen{.present = 9, .waiting = 4, .in_orbit = 2};
  Policy policy = with_defaults(hpa());
  CHECK(SyncLoop(policy, 10).metric(seen) == 7);
  policy.metric = HpaSettings::Reading::waiting;
  CHECK(SyncLoop(policy, 10).metric(seen) == 4);
}

}  // namespace
}  // namespace nstar::core::test
