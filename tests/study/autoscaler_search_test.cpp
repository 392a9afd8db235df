// `optimize` under the real autoscalers, held against sweeps of every setting.
#include "model/fields.hpp"
#include "optimize/space/space.hpp"
#include "study/compare_tuned.hpp"
#include "study/evaluate.hpp"
#include "study/optimize.hpp"
#include "study/sweep.hpp"
#include "support/text.hpp"
#include "support/traffic.hpp"

namespace nstar::core::test {
namespace {

const Metric running_total{MetricKind::cost_rate};
const std::string one_log = "arrivals={type: trace, file: log, column: time}";
const std::string workers = "servers: 4\ncost: {running: 4/h}\nconstraints: {mean_wait: {max: 12}}\n";

/// Some 700 requests in one day.
Scenario on_a_day(const std::string& rest, unsigned seed = 1, std::vector<std::string> overrides = {}) {
  overrides.insert(overrides.begin(), one_log);
  return on_log(generated_log({.peak_sessions_an_hour = 20}, 1, seed), rest, overrides);
}

OptimizeResult tuned(const Scenario& scenario) {
  StudyOptions options;
  options.explains = false;
  return optimize(scenario, options);
}

double best_cost(const OptimizeResult& result) { return result.best.value().metrics.at(running_total).value; }

std::optional<double> best_setting(const OptimizeResult& result, const std::string& path) {
  return value_at(with(result.scenario, result.best.value().settings), path);
}

Axis every(const std::string& path, const std::vector<double>& values) {
  return {{path}, mapped(values, [&](double value) { return Settings{{path, value}}; })};
}

Axis every(const std::string& path, double first, double last, double step = 1) {
  std::vector<double> values;
  for (int i = 0; first + i * step <= last; ++i) values.push_back(first + i * step);
  return every(path, values);
}

double least_feasible_cost(const Scenario& scenario, const std::vector<Axis>& axes) {
  double least = infinity;
  for (const Row& row : sweep(scenario, axes, {}).rows) {
    if (row.status == Status::feasible) least = std::min(least, row.metrics.at(running_total).value);
  }
  return least;
}

/// One job of ten minutes each hour. The metric does not see it once it has started.
Scenario long_jobs(const std::string& search) {
  std::string log = "time,work\n";
  for (int hour = 0; hour < 6; ++hour) log += fmt::format("2025-03-03 {:02}:00:00,600\n", hour);
  return on_log(log,
                "servers: 2\ncost: {running: 1}\nconstraints: {mean_wait: {max: 100}}\n"
                "policy: {type: keda, target: 1, metric: waiting, setup: 10, cooldown_period: 60}\n" +
                    search,
                {one_log});
}

}  // namespace

TEST_CASE("no second of a range is cheaper than the whole periods that the search tries") {
  const std::string policy = "policy: {type: keda, target: 2, setup: 40, behavior: {}, polling_interval: 20}\n";
  const std::string window = "policy.behavior.scale_down.stabilization_window";
  const Scenario scenario = on_a_day(workers + policy + "search: {policy.cooldown_period: {min: 0, max: 600}, " +
                                     window + ": {min: 0, max: 60}}");
  const OptimizeResult result = tuned(scenario);
  CHECK(result.guarantee == Guarantee::global);
  CHECK(result.candidates.size() == 30 * 4);
  const double least =
      least_feasible_cost(scenario, {every("policy.cooldown_period", 0, 600, 7), every(window, 0, 60, 6)});
  REQUIRE(least < infinity);
  CHECK(best_cost(result) <= least * (1 + scenario.run.tolerance));
  CHECK(std::fmod(best_setting(result, "policy.cooldown_period").value(), 20) == 0);
}

TEST_CASE("the walk comes close to the best of a whole grid", "[full_length]") {
  const auto [policy, search] = GENERATE(table<std::string, std::string>(
      {{"type: hpa, target: 2, behavior: {}", ""},
       {"type: keda, target: 2, behavior: {}",
        "policy.target: {min: 1, max: 6}, policy.cooldown_period: auto, "
        "policy.behavior.scale_down.stabilization_window: auto"},
       {"type: knative", "policy.window: auto, policy.scale_down_delay: auto, policy.target_utilization: [0.7, 1]"}}));
  const Scenario scenario =
      on_a_day(fmt::format("{}policy: {{{}, setup: 40}}\nsearch: {{{}}}", workers, policy, search), GENERATE(1, 2));
  INFO(policy);
  const search::Space space = search::initial_space(scenario, false);
  const double least = least_feasible_cost(
      scenario, mapped(space, [](const search::Axis& axis) { return every(axis.path, axis.spread(axis.size())); }));
  // With a random set-up, even of no spread to speak of, each point takes so many customers that only a few are tried.
  const OptimizeResult result = tuned(scenario);
  CHECK(best_cost(result) >= least * (1 - 1e-9));
  CHECK(best_cost(result) <= least * 1.01);
}

TEST_CASE("a field that makes no difference keeps today's value") {
  // One warm replica is enough, so neither the cool-down nor the window nor a higher target has any effect.
  const Scenario scenario = on_a_day(
      "servers: 1\ncost: {running: 4/h}\nconstraints: {startup_rate: {max: 0}, mean_wait: {max: 1 h}}\n"
      "policy: {type: keda, target: 3, setup: 40, cooldown_period: 100}\n");
  const OptimizeResult result = tuned(scenario);
  CHECK(result.best.value().settings ==
        Settings{{"policy.min_servers", 1}, {"policy.target", 3}, {"policy.cooldown_period", 100}});
  CHECK_FALSE(with(scenario, result.best.value().settings).system.policy.value().behavior);
}

TEST_CASE("a recommendation, once adopted, is not changed again") {
  const std::string policy = GENERATE("type: hpa, target: 2", "type: keda, target: 2");
  const Scenario scenario = on_a_day(fmt::format("{}policy: {{{}, setup: 40}}\n", workers, policy));
  const OptimizeResult first = tuned(scenario);
  const Scenario adopted = with(scenario, first.best.value().settings);
  CHECK(evaluate(adopted, {}).row.metrics.at(running_total).value == Approx(best_cost(first)));
  const OptimizeResult second = tuned(adopted);
  const bool is_kept = with(adopted, second.best.value().settings).system == adopted.system;
  CHECK((is_kept || best_cost(second) * (1 + scenario.run.tolerance) < best_cost(first)));
}

TEST_CASE("settings under which work never finishes are passed over, today's too") {
  CHECK_THROWS_WITH(evaluate(long_jobs(""), {}), has("never finish"));
  const OptimizeResult result = optimize(long_jobs("search: {policy.cooldown_period: auto}"), {});
  // The replica is ready 10 s after the poll that starts it, and is killed 30 s after the cool-down.
  CHECK(best_setting(result, "policy.cooldown_period") == 600);
  CHECK(result.baseline.value().metrics.empty());
  CHECK_THAT(as_lines(result.warnings), has("today's setting has no figures: some work can never finish"));
  CHECK(optimize(long_jobs(""), {}).best.value().status == Status::feasible);
  CHECK_THROWS_WITH(optimize(long_jobs("search: {policy.cooldown_period: [60, 120]}"), {}), has("never finish"));
}

TEST_CASE("settings that rule one another out are passed over, today's too") {
  const OptimizeResult result =
      tuned(on_a_day(workers + "policy: {type: keda, target: 2, setup: 5, min_servers: 9, idle_servers: 0}\n"
                               "search: {policy.min_servers: auto}"));
  CHECK(result.candidates.size() == 4);
  CHECK(result.baseline.value().status == Status::invalid);
  CHECK(result.best.value().status == Status::feasible);
}

TEST_CASE("unlimited servers are tuned as a number of them that is never reached") {
  const std::string rest = workers +
                           "policy: {type: keda, target: 2, setup: 40}\n"
                           "search: {policy.min_servers: auto, policy.cooldown_period: [60, 300, 900]}";
  const OptimizeResult open = optimize(on_a_day(rest, 1, {"servers=unlimited"}), {});
  CHECK(open.best.value().settings == tuned(on_a_day(rest, 1, {"servers=60"})).best.value().settings);
  CHECK_FALSE(open.always_on);
}

TEST_CASE("the minimum of a schedule is the least that meets the limit") {
  const std::string type = GENERATE("type: keda, target: 20", "per_server: 20");
  const Scenario scenario =
      on_a_day(fmt::format("{}policy: {{{}, setup: 40, schedule: [{{from: '07:00', to: '19:00', min_servers: 4}}]}}\n"
                           "search: {{policy.schedule.0.min_servers: auto}}",
                           workers, type));
  const OptimizeResult result = tuned(scenario);
  CHECK(result.guarantee == Guarantee::global);
  CHECK(best_cost(result) == Approx(least_feasible_cost(scenario, {every("policy.schedule.0.min_servers", 0, 4)})));
  CHECK(best_setting(result, "policy.schedule.0.min_servers") < 4);
}

TEST_CASE("a time is a whole number of a period that is searched with it") {
  const OptimizeResult result =
      tuned(on_a_day(workers + "policy: {type: keda, target: 2, setup: 40, cooldown_period: 5}\n"
                               "search: {policy.polling_interval: [7, 11], policy.cooldown_period: auto}"));
  CHECK(std::fmod(best_setting(result, "policy.cooldown_period").value(),
                  best_setting(result, "policy.polling_interval").value()) == 0);
}

TEST_CASE("each day is held out from an autoscaler's search, and a variant holds it back") {
  const std::string log = generated_log({.peak_sessions_an_hour = 10, .swing = 0.2}, 5, 3);
  const std::string rest = workers +
                           "policy: {type: keda, target: 2, setup: 40}\n"
                           "search: {policy.target: [1, 2, 4], policy.cooldown_period: auto}\n"
                           "variants: {Slow: {policy.setup: 120}}\n";
  const OptimizeResult result = optimize(on_log(log, rest), {});
  REQUIRE(result.holdout.value().periods.size() == 5);
  for (const HeldOut& day : result.holdout.value().periods) {
    const EvaluateResult replay = evaluate(with(result.scenario, day.settings), {});
    CHECK(day.value == Approx(replay.periods.at(day.period).row.metrics.at({MetricKind::mean_wait}).value));
  }
  const OptimizeResult robust = tuned(on_log(log, rest + "robust: [Slow]"));
  CHECK(robust.robust.at(0).row.status == Status::feasible);
  CHECK(best_cost(robust) > best_cost(result));
}

}  // namespace nstar::core::test
