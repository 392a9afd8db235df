// Each metric, asked for alone, on the engine that the oracle picks and on the event engine.
#include <cmath>

#include "oracle/trial.hpp"

namespace nstar::core::test {

TEST_CASE("every metric, constrained alone, gets the same figure and verdict on both engines") {
  SystemGenerator generator(13);
  std::vector<Metric> metrics = all_metrics(0.3);
  metrics.insert(metrics.end(), {{MetricKind::wait_at_most, 0.35}, {MetricKind::sojourn_at_most, 1.55}});
  int compared = 0;
  int left_out = 0;
  for (int drawn = 0; drawn < 12; ++drawn) {
    INFO("system " << drawn);
    // With Poisson arrivals and few servers, both engines measure the same whole cycles.
    System system = queue(Exponential{1}, gamma_of(generator.tenths(3, 7), 1.5), generator.whole(1, 3));
    if (drawn % 4 > 0) system.policy = generator.joint_policy();
    if (system.policy && system.policy->bilevel) system.policy->bilevel->n2 = 6;
    system.cost = {.holding = 1, .startup = 2, .server = 3, .running = drawn % 2 == 0 ? 4.0 : 0.0};
    Request on_events = Trial::asking(metrics);
    on_events.distributions = true;
    const Trial events(system, on_events, 32'768);
    for (const Metric& metric : metrics) {
      INFO(name(metric));
      const Trial alone(system, Trial::asking({metric}), 32'768);
      const auto expected = events.find(metric);
      REQUIRE(alone.find(metric).has_value() == expected.has_value());
      left_out += static_cast<int>(!expected);
      if (!expected) continue;
      ++compared;
      CHECK(alone.find(metric).value().value == Approx(expected->value).epsilon(1e-6).margin(1e-9));
      const double beyond = 1.2 * interval(*expected, 0.9999).high + 0.01;
      const std::array missed{Constraint{metric, Constraint::Bound::min, beyond}};
      CHECK(status(*alone.operator->(), 0, missed, 0.95) == Status::infeasible);
    }
  }
  CHECK(left_out < compared / 50);
}

TEST_CASE("where nobody retries, the metrics by attempt equal their plain twins") {
  using enum MetricKind;
  SystemGenerator generator(14);
  for (int drawn = 0; drawn < 30; ++drawn) {
    INFO("system " << drawn);
    System system = queue(Exponential{1}, generator.duration(8), generator.whole(1, 2));
    if (generator.one_in(2)) system.patience = generator.duration(30);
    if (generator.one_in(3)) system.waiting_room = generator.whole(0, 3);
    const double within = generator.tenths(0, 5);
    for (const auto& [plain, by_attempt] :
         {std::pair<Metric, Metric>{{service_level, within}, {attempt_service_level, within}},
          {{abandon_probability}, {attempt_abandon_probability}}}) {
      const Estimate one = interval(Trial(system, Trial::asking({plain}), 4096).find(plain).value(), 0.95);
      const Estimate other = interval(Trial(system, Trial::asking({by_attempt}), 4096).find(by_attempt).value(), 0.95);
      CHECK(one.value == other.value);
      CHECK(one.low == Approx(other.low));
    }
  }
}

TEST_CASE("the two service levels each keep their own time") {
  const std::vector<Metric> levels{{MetricKind::service_level, 0.5}, {MetricKind::attempt_service_level, 4}};
  const Trial trial(queue(Exponential{2}, Exponential{1}), Trial::asking(levels), 200'000);
  for (const Metric& level : levels) trial.check(level, 1 - 0.5 * std::exp(-0.5 * level.parameter));
  CHECK_FALSE(trial.find({MetricKind::service_level, 1}));
}

}  // namespace nstar::core::test
