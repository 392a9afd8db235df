// How the result of `optimize` names a change to an autoscaler.
#include "output/summary/controller_terms.hpp"

#include <sstream>

#include <nlohmann/json.hpp>

#include "output/html/page.hpp"
#include "output/summary/results.hpp"
#include "support/text.hpp"
#include "support/traffic.hpp"

namespace nstar::core {
namespace {

using test::has;

/// A job of 10 s comes every hour, so only a warm replica keeps it from waiting.
Scenario hourly_jobs(const std::string& policy) {
  std::string log = "time,work\n";
  for (int hour = 0; hour < 24; ++hour) log += fmt::format("2025-03-03 {:02}:00:07,10\n", hour);
  return test::on_log(log, "servers: 3\ncost: {running: 4/h}\nconstraints: {mean_wait: {max: 1 s}}\npolicy: " + policy,
                      {"arrivals={type: trace, file: log, column: time}", "time_unit=min"});
}

}  // namespace

TEST_CASE("each change is named as the manifest has it, and in its unit") {
  const auto clauses = [](const std::string& policy, const Settings& settings) {
    return joined(change_clauses(hourly_jobs(policy), settings), "; ");
  };
  const std::string window = "policy.behavior.scale_down.stabilization_window";
  CHECK(clauses("{type: hpa, target: 2}", {{"policy.min_servers", 1}, {"policy.target", 1.5}, {window, 1}}) ==
        "lower averageValue from 2 to 1.5; set scaleDown.stabilizationWindowSeconds to 60 s");
  CHECK(clauses("{type: keda, target: 2, schedule: [{from: '08:00', to: '18:00', min_servers: 1}]}",
                {{"policy.cooldown_period", 10}, {"policy.schedule.0.from", 450}}) ==
        "raise cooldownPeriod from 300 s to 600 s; move the cron trigger's start from 08:00 to 07:30");
  CHECK(clauses("{type: knative}", {{"servers", 2}, {"policy.target_utilization", 0.9}, {"concurrency", 1}}) ==
        "lower max-scale from 3 to 2; raise target-utilization-percentage from 70% to 90%");
  CHECK_THAT(new_behavior_sentence(hourly_jobs("{type: hpa, target: 2}"), {{window, 1}}), has("behavior section"));
  CHECK(new_behavior_sentence(hourly_jobs("{type: hpa, target: 2, behavior: {}}"), {{window, 1}}).empty());
}

TEST_CASE("text, JSON and the report say what to change in an autoscaler, and nothing else") {
  const OptimizeResult result = optimize(hourly_jobs("{type: keda, target: 2, setup: 40 s, min_servers: 2}"), {});
  const std::string advice = "Lower minReplicaCount from 2 to 1.";
  CHECK(recommendation(result) == advice);
  CHECK(change_table(result).rows.at(0) == std::vector<std::string>{"minReplicaCount", "2", "1"});

  std::ostringstream json;
  write_json(json, result);
  CHECK(nlohmann::json::parse(json.str()).at("changes") ==
        nlohmann::json::parse(R"([{"path": "policy.min_servers", "name": "minReplicaCount", "from": 2, "to": 1}])"));

  CHECK_THAT(report_of(result, surroundings_of(result, {})).html({}), has(advice) && has("Autoscaler tuning"));

  // Today's HPA has no behavior section, and most of the others have one.
  const Table table = candidate_table(result);
  CHECK(table.rows.at(0).at(2) == "not set");
  CHECK(table.rows.at(0).at(4) == "recommended");
  for (const auto& row : table.rows) CHECK(row.size() == table.columns.size());
}

}  // namespace nstar::core
