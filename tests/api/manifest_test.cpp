// A printed manifest differs from the user's only in its values, and says what the result does.
#include <nstar/nstar.hpp>

#include <random>

#include "support/manifests.hpp"
#include "support/scratch.hpp"
#include "support/text.hpp"

namespace nstar::test {
namespace {

using namespace core::test;
using Overrides = std::vector<std::string>;

/// Bursts of jobs through a Monday morning, under one manifest after another.
class Deployment {
 public:
  Deployment() {
    std::mt19937 engine(5);
    std::string log = "time,work\n";
    for (unsigned long time = 1'740'985'200, job = 0; job < 300; ++job) {
      time += engine() % 10 == 0 ? engine() % 900 : engine() % 12;
      log += std::to_string(time) + ',' + std::to_string(1 + engine() % 25) + '\n';
    }
    log_ = scratch_.write("log.csv", log);
  }

  /// With no manifest, the overrides give the type.
  [[nodiscard]] Scenario under(const std::string& manifest, const Overrides& overrides = {}) const {
    const std::string policy = manifest.empty() ? "" : ", manifest: " + scratch_.write("m.yml", manifest);
    return Scenario::from_text("time_unit: s\narrivals: {type: trace, column: time, file: " + log_ +
                                   "}\nservice: {type: trace, columns: {work: 1 s}}\ncost: {running: 1}\n"
                                   "constraints: {mean_wait: {max: 25}}\npolicy: {setup: 20" +
                                   policy + "}",
                               overrides);
  }

  [[nodiscard]] std::string printed(const std::string& manifest, const Overrides& overrides) const {
    return check(under(manifest, overrides)).manifest();
  }

 private:
  Scratch scratch_;
  std::string log_;
};

std::string as_windows_saves(const std::string& text) {
  std::string saved = "\xEF\xBB\xBF";
  for (const char letter : text) saved += letter == '\n' ? std::string("\r\n") : std::string(1, letter);
  return saved;
}

void check_same_figures(const Result& read_back, const Result& result, const std::string& part) {
  for (const std::string metric : {"/metrics/cost_rate", "/metrics/mean_wait", "/metrics/startup_rate"}) {
    CHECK(read_back.estimate(metric).value == Approx(result.estimate(part + metric).value).epsilon(1e-12));
  }
}

/// Some of the fields, each with one of its values.
Overrides drawn_from(const std::vector<Overrides>& fields, std::mt19937& engine) {
  Overrides drawn;
  for (const Overrides& field : fields) {
    if (engine() % 2 == 0) drawn.push_back(field[0] + '=' + field[1 + engine() % (field.size() - 1)]);
  }
  return drawn;
}

}  // namespace

TEST_CASE("a manifest that nothing changes is printed byte for byte") {
  const Deployment deployment;
  const std::string with_deployment = worker_deployment + scaled_object() + office_hours;
  for (const std::string& manifest :
       {with_deployment, hpa_manifest, hpa_as_json, knative_service, as_windows_saves(scaled_object())}) {
    CHECK(deployment.printed(manifest, {}) == manifest);
  }
}

TEST_CASE("a changed value keeps its quotes, its comment and the rest of the file") {
  const Deployment deployment;
  const std::string before = worker_deployment + scaled_object() + office_hours;
  std::string after = with_replaced(before, "120   # two", "600   # two");
  after = with_replaced(after, "'2'  # for", "'12'  # for");
  after = with_replaced(after, "desiredReplicas: \"2\"", "desiredReplicas: \"3\"");
  const Overrides changes{"policy.cooldown_period=10min", "policy.target=12", "policy.schedule.0.min_servers=3"};
  CHECK(deployment.printed(before, changes) == after);
  CHECK(deployment.printed(as_windows_saves(before), changes) == as_windows_saves(after));
  CHECK(deployment.printed(knative_service, {"policy.scale_down_delay=300", "servers=9"}) ==
        with_replaced(with_replaced(knative_service, "2m", "5m"), "\"4\"", "\"9\""));
}

TEST_CASE("a missing key or section is added in the file's own layout") {
  const Deployment deployment;
  const Overrides window{"policy.behavior.scale_down.stabilization_window=45"};
  CHECK(deployment.printed(hpa_manifest, window) ==
        with_replaced(hpa_manifest, "    metrics:",
                      "    behavior:\n        scaleDown:\n            stabilizationWindowSeconds: 45\n    metrics:"));
  CHECK_THAT(deployment.printed(scaled_object(), window),
             has("  advanced:\n    horizontalPodAutoscalerConfig:\n      behavior:\n        scaleDown:\n"
                 "          stabilizationWindowSeconds: 45\n"));
  CHECK_THAT(deployment.printed(hpa_as_json, {"policy.min_servers=3"}), has("    \"minReplicas\": 3,\n"));
  CHECK_THAT(deployment.printed(knative_service, {"policy.min_servers=1"}),
             has("2m\n        autoscaling.knative.dev/min-scale: \"1\"\n"));
}

TEST_CASE("any settings, printed and read back, give the same run") {
  const std::vector<Overrides> for_hpa{{"servers", "3", "11"},
                                       {"policy.min_servers", "1", "3"},
                                       {"policy.target", "1", "4"},
                                       {"policy.behavior.scale_down.stabilization_window", "0", "75"},
                                       {"policy.behavior.scale_up.select_policy", "min", "max"},
                                       {"policy.behavior.scale_up.policies", "[{type: pods, value: 1, period: 60}]",
                                        "[{type: percent, value: 50, period: 30}, {type: pods, value: 2, period: 90}, "
                                        "{type: pods, value: 1, period: 9}]"}};
  std::vector<Overrides> for_keda = for_hpa;
  for_keda.insert(for_keda.end(), {{"policy.polling_interval", "5", "45"},
                                   {"policy.cooldown_period", "30", "900"},
                                   {"policy.activation", "1", "3"},
                                   {"policy.metric", "waiting", "present"},
                                   {"policy.schedule", "none", "[{from: '07:30', to: '09:00', min_servers: 3}]",
                                    "[{from: '22:00', to: '08:00', days: Sun, min_servers: 2}, "
                                    "{from: '09:00', to: '10:15', timezone: Europe/Paris, min_servers: 1}]"}});
  const std::vector<Overrides> for_knative{{"servers", "3", "unlimited"},
                                           {"concurrency", "1", "5"},
                                           {"policy.min_servers", "1", "2"},
                                           {"policy.target", "0.8", "3"},
                                           {"policy.target_utilization", "55%", "100%"},
                                           {"policy.window", "24", "5min"},
                                           {"policy.panic_window", "25%"},
                                           {"policy.panic_threshold", "150%"},
                                           {"policy.scale_down_delay", "0", "90"},
                                           {"policy.retention_period", "200"},
                                           {"policy.termination_grace", "40"}};
  const std::vector<std::pair<std::string, std::vector<Overrides>>> kinds{
      {scaled_object(), for_keda},
      {as_windows_saves(worker_deployment + scaled_object() + office_hours), for_keda},
      {hpa_manifest, for_hpa},
      {hpa_as_json, for_hpa},
      {knative_service, for_knative}};
  const Deployment deployment;
  std::mt19937 engine(11);
  for (const auto& [manifest, fields] : kinds) {
    for (int trial = 0; trial < 12; ++trial) {
      const Overrides overrides = drawn_from(fields, engine);
      const Result result = evaluate(deployment.under(manifest, overrides));
      INFO(as_lines(overrides) << result.manifest());
      check_same_figures(evaluate(deployment.under(result.manifest())), result, "");
    }
  }
}

TEST_CASE("the manifest of a search, read back, gives the recommended result") {
  const Deployment deployment;
  const std::vector<std::pair<std::string, Overrides>> todays{
      {scaled_object() + office_hours, {}},
      {hpa_manifest, {}},
      {knative_service, {}},
      {"", {"policy.type=keda", "policy.target=1", "servers=5"}},
      {"", {"policy.type=hpa", "policy.target=0.5", "servers=5"}},
      {"", {"policy.type=knative", "servers=5"}}};
  for (const auto& [manifest, overrides] : todays) {
    const Result result = optimize(deployment.under(manifest, overrides));
    INFO(result.manifest());
    CHECK(result.estimate("/best/metrics/cost_rate").value != result.estimate("/baseline/metrics/cost_rate").value);
    check_same_figures(evaluate(deployment.under(result.manifest())), result, "/best");
  }
}

TEST_CASE("a manifest is refused where it would mislead") {
  const Deployment deployment;
  CHECK_THROWS_WITH(deployment.printed("", {}), has("threshold policy"));
  CHECK_THROWS_WITH(deployment.printed(scaled_object(), {"policy.target=1.5"}), has("only whole numbers"));
  const std::string shared =
      with_replaced(scaled_object(), "cooldownPeriod: 120", "pollingInterval: &time 60\n  cooldownPeriod: *time");
  CHECK_THROWS_WITH(deployment.printed(shared, {"policy.polling_interval=10"}), has("anchor"));
  CHECK_THAT(deployment.printed(shared, {"policy.cooldown_period=180"}), has("&time 60\n  cooldownPeriod: 180 "));
  const Result hopeless = optimize(deployment.under(hpa_manifest, {"constraints={mean_sojourn: {max: 1}}"}));
  CHECK_THROWS_AS(hopeless.manifest(), NotSupported);
}

}  // namespace nstar::test
