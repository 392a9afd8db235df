// Knative on imposed metrics. N1 to N4 have the figures of Knative's own tests. The others are worked out from the
// rules.
#include "policies/stage.hpp"
#include "support/catch.hpp"

namespace nstar::core::test {
namespace {

constexpr Site no_limits{.servers = unlimited, .concurrency = unlimited};

Policy knative(double target) {
  Policy policy = policy_of(PolicyType::knative, target);
  policy.target_utilization = 1;
  return with_defaults(policy);
}

Decider decider_of(const Policy& policy) { return {policy, no_limits, {.up = 10, .down = 10}}; }

struct Course {
  Levels counts;
  /// 1 in panic, and 0 out of it.
  Levels panic;
};

/// Imposes the buckets themselves. Replicas take 10 s to start, and any that are there at 0 have long had one request.
Course course_of(const Policy& policy, Count replicas, const Levels& buckets) {
  constexpr Count past = 600;
  PodAutoscaler autoscaler(policy, no_limits);
  std::vector<Count> ready_at(replicas, 0);
  Course course;
  for (Count second = 0; second < 2 * past; ++second) {
    const auto now = static_cast<double>(second);
    const double time = now - past;
    Count requests = replicas;
    for (const Level& level : buckets) requests = level.from <= time ? level.count : requests;
    const Count ready = std::ranges::upper_bound(ready_at, second) - ready_at.begin();
    autoscaler.see_ready(now, ready);
    if (ready > 0 || requests > 0) autoscaler.write(second, second, static_cast<double>(requests));
    if (second % 2 != 0) continue;
    const bool was_in_panic = autoscaler.is_in_panic();
    const Count count = autoscaler.evaluate(now, ready, std::ssize(ready_at));
    if (count != std::ssize(ready_at)) course.counts.push_back({count, time});
    if (autoscaler.is_in_panic() != was_in_panic) course.panic.push_back({was_in_panic ? 0 : 1, time});
    ready_at.resize(count, second + 10);
  }
  return course;
}

TEST_CASE("N1: a slow rise does not prolong Knative's panic") {
  Decider decider = decider_of(knative(1));
  CHECK(decider.decide(0, 11, 25, 10) == 25);
  CHECK(decider.decide(30, 30, 41, 40) == 41);
  CHECK(decider.decide(62, 50, 56, 55) == 50);
}

TEST_CASE("N2: Knative's rates are on the ready replicas, and the activation scale is a floor under traffic") {
  Policy policy = knative(10);
  Decider rising = decider_of(policy);
  CHECK(rising.decide(0, 1000, 1001, 1) == 10);
  CHECK(rising.decide(2, 1000, 1001, 10) == 100);
  Decider falling = decider_of(policy);
  CHECK(falling.decide(0, 1, 1, 100) == 10);
  CHECK(falling.decide(2, 1, 1, 10) == 1);
  policy.activation_scale = 2;
  Decider activating = decider_of(policy);
  CHECK(activating.decide(0, 0, 0, 1) == 0);
  CHECK(activating.decide(2, 1, 0, 1) == 2);
}

TEST_CASE("N3: the scale-down delay keeps the highest decision") {
  Policy policy = knative(10);
  policy.scale_down_delay = 300;
  policy.panic_threshold = 10;
  Decider decider = decider_of(policy);
  CHECK(decider.decide(2, 40, 40, 0) == 4);
  CHECK(decider.decide(300, 0, 0, 0) == 4);
  CHECK(decider.decide(302, 0, 0, 0) == 0);
}

TEST_CASE("N4: a window's average ends at its last write, and counts gaps as 0") {
  BucketWindow window(5);
  window.write(0, 0, 1);
  CHECK(window.average(0) == 1);
  for (Count second = 1; second < 5; ++second) window.write(second, second, static_cast<double>(second + 1));
  CHECK(window.average(4) == 3);
  CHECK(window.average(6) == 4);
  CHECK(window.average(10) == 0);
  window.write(6, 6, 91);
  CHECK(window.average(6) == 20.6);
}

TEST_CASE("N5: one request at a target of 0.7 starts two replicas, in panic") {
  const Course course = course_of(knative(0.7), 0, {{1, 0}, {0, 15}});
  CHECK(course.counts == Levels{{2, 0}, {1, 70}, {0, 74}});
  CHECK(course.panic == Levels{{1, 0}, {0, 70}});
}

TEST_CASE("N6: the last replica goes after the window, the delay and the retention period") {
  Policy policy = knative(1);
  CHECK(course_of(policy, 0, {{1, 0}, {0, 15}}).counts == Levels{{1, 0}, {0, 74}});
  policy.scale_down_delay = 100;
  policy.retention_period = 120;
  CHECK(course_of(policy, 0, {{1, 0}, {0, 15}}).counts == Levels{{1, 0}, {0, 292}});
}

TEST_CASE("N7: in a burst Knative follows the panic window") {
  const Course course = course_of(knative(1), 2, {{10, 0}});
  CHECK(course.counts == Levels{{4, 0}, {6, 2}, {9, 4}, {10, 6}});
  CHECK(course.panic == Levels{{1, 0}, {0, 72}});
}

TEST_CASE("N8: Knative scales down with the stable average") {
  CHECK(course_of(knative(1), 8, {{0, 0}}).counts ==
        Levels{{7, 8}, {6, 14}, {5, 22}, {4, 30}, {3, 38}, {2, 44}, {1, 52}, {0, 60}});
}

TEST_CASE("an arrival that finds no replica has Knative decide at once") {
  // The last bucket with the request in it ends at 116, and has left the window at 176.
  const Script script{.present = {{1, 100.5}, {0, 115.5}}, .setup = 10, .rises_are_arrivals = true};
  const Played played = play(knative(1), no_limits, script);
  CHECK(played.changes == Levels{{1, 100.5}, {0, 176}});
  CHECK(played.sleeps);
}

TEST_CASE("a replica that is ready stays for a whole window, however long it took to start") {
  const Script script{.present = {{1, 0}, {0, 5}}, .setup = 99, .rises_are_arrivals = true};
  CHECK(play(knative(1), no_limits, script).changes == Levels{{1, 0}, {0, 160}});
}

TEST_CASE("a replica with room for any burst is kept for the grace period") {
  const Script script{.present = {{1, 0}, {0, 10}}, .rises_are_arrivals = true};
  CHECK(play(knative(200), no_limits, script).changes == Levels{{1, 0}, {0, 70}});
  CHECK(play(knative(300), no_limits, script).changes == Levels{{1, 0}, {0, 100}});
}

}  // namespace
}  // namespace nstar::core::test
