// How slots and autoscalers are put into words.
#include <sstream>

#include <nlohmann/json.hpp>

#include "input/load.hpp"
#include "output/html/page.hpp"
#include "output/summary/results.hpp"
#include "support/text.hpp"

namespace nstar::core {
namespace {

using test::has;

Scenario fleet(const std::string& rest) {
  const std::string traffic = "time_unit: s\narrivals: {rate: 0.5}\nservice: {mean: 4}\nrun: {customers: 20000}\n";
  return load_scenario_text(traffic + rest, "test").scenario;
}

std::string described(const std::string& rest) { return test::as_lines(system_sentences(fleet(rest))); }

std::string printed(const AnyResult& result, Format format) {
  std::ostringstream out;
  write(out, result, format);
  return out.str();
}

}  // namespace

TEST_CASE("each autoscaler is described in its own terms") {
  CHECK_THAT(
      described(
          "servers: 9\npolicy: {type: hpa, target: 2, setup: 45, behavior: {scale_up: {stabilization_window: 60}}}"),
      has("An HPA runs 1 to 9 replicas, and aims at 2 present for each.") && has("scale-up window of 1 min") &&
          has("scale-down window of 5 min") && has("takes 45 s to start") && has("has 30 s to finish"));
  CHECK_THAT(
      described("servers: 9\npolicy: {type: keda, target: 5, metric: waiting, activation: 3, cooldown_period: 600}"),
      has("KEDA runs 0 to 9") && has("more than 3 waiting") && has("cool-down of 10 min"));
  CHECK_THAT(described("servers: 9\npolicy: {type: keda, target: 5, min_servers: 1}"), !has("zero"));
  CHECK_THAT(
      described("servers: unlimited\nconcurrency: 4\nslowdown: 25%\npolicy: {type: knative, retention_period: 120}"),
      has("0 or more replicas") && has("aims at 2.8 present") && has("after about 3 min") &&
          has("Each replica takes up to 4") && has("1.75 times as long") && has("fewest"));
  CHECK(described("servers: 9\npolicy: {N: 3}").empty());
}

TEST_CASE("every format of an evaluation under an HPA has its replicas, and no word of thresholds") {
  const EvaluateResult result =
      evaluate(fleet("servers: unlimited\nconcurrency: 2\npolicy: {type: hpa, target: 1}"), {});
  for (const std::string& text : {printed(result, Format::text), report_of(result).html({})}) {
    CHECK_THAT(text, has("An HPA runs 1 or more replicas") && has("Mean replicas paid for") && has("Share cut short") &&
                         !has("hreshold") && !has("N = "));
  }
  const nlohmann::json metrics = nlohmann::json::parse(printed(result, Format::json)).at("metrics");
  CHECK(metrics.at("mean_replicas").at("value") > 1);
  CHECK(metrics.contains("interrupt_probability"));
  CHECK_FALSE(metrics.contains("utilization"));
  CHECK_THAT(printed(result, Format::csv), has("mean_replicas") && has("interrupt_probability"));
}

TEST_CASE("a comparison with a slowdown is decided by the time in system, and says how its variants differ") {
  const Scenario scenario = fleet("servers: 4\nconcurrency: 8\nslowdown: 30%\nvariants: {Packed: {routing: pack}}");
  const CompareResult result = compare(scenario, {});
  CHECK(comparison_sentences(result).front() == "Mean time in system is worse with \"Packed\".");
  CHECK_THAT(compared_systems(result).at(1), has("has the most") && !has("up to 8"));
}

}  // namespace nstar::core
