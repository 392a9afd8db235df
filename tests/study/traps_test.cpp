// Each trap of an autoscaler is reported where a run falls into it, and not once it is mended.
#include "study/evaluate.hpp"
#include "support/text.hpp"
#include "support/traffic.hpp"

namespace nstar::core::test {
namespace {

/// One job each hour.
EvaluateResult hourly_jobs(int seconds, const std::string& policy, const std::string& limits = "constraints={}") {
  std::string log = "time,work\n";
  for (int hour = 0; hour < 4; ++hour) log += fmt::format("2025-03-03 {:02}:00:00,{}\n", hour, seconds);
  return evaluate(
      on_log(log, "servers: 4\npolicy: {" + policy + "}", {"arrivals={type: trace, file: log, column: time}", limits}),
      {});
}

std::string warned_of(int seconds, const std::string& policy) {
  return as_lines(hourly_jobs(seconds, policy).warnings);
}

}  // namespace

TEST_CASE("scaling to zero under a job is reported") {
  const std::string keda = "type: keda, target: 1, cooldown_period: 60, termination_grace: unlimited, metric: ";
  CHECK_THAT(warned_of(200, keda + "waiting"), has("scaled to zero with work present, 4 times in the run"));
  CHECK_THAT(warned_of(200, keda + "present"), !has("scaled to zero"));
}

TEST_CASE("two pods for one request are reported") {
  CHECK_THAT(warned_of(40, "type: knative"), has("two or more pods for one request"));
  CHECK_THAT(warned_of(40, "type: knative, target_utilization: 100%"), !has("pods for one request"));
}

TEST_CASE("requests that would outlast Knative's time-out are reported") {
  CHECK_THAT(warned_of(40, "type: knative, termination_grace: 30"),
             has("100% of requests took longer than the grace of 30 s"));
  CHECK_THAT(warned_of(40, "type: knative, termination_grace: 50"), !has("timeoutSeconds"));
  CHECK_THAT(warned_of(40, "type: hpa, target: 1, termination_grace: 30"), !has("timeoutSeconds"));
}

TEST_CASE("a replay's percentile is on the right side of a limit that shares its bin") {
  // Each job finds no replica, and waits for the set-up.
  const auto status_at = [](const std::string& limit) {
    return hourly_jobs(5, "type: knative, setup: 20", "constraints={wait_p95: {max: " + limit + "}}").row.status;
  };
  CHECK(status_at("20.001") == Status::feasible);
  CHECK(status_at("20.125") == Status::feasible);  // the bin's upper edge
  CHECK(status_at("19.999") == Status::infeasible);
}

TEST_CASE("a cold start that outlasts the window is reported") {
  // One replica is warm. Each job asks for a second, which is wanted for the job's 20 s and the window.
  // The run ends with the fourth job, while its pod is still starting.
  const std::string hpa = "type: hpa, target: 0.5, setup: 120, behavior: {scale_down: {stabilization_window: ";
  CHECK_THAT(warned_of(20, hpa + "30}}"), has("75% of the pods that were started were stopped before they were ready"));
  CHECK_THAT(warned_of(20, hpa + "300}}"), !has("before they were ready"));
}

TEST_CASE("requests that are cut short are reported") {
  const auto warnings = [](const std::string& grace) {
    return as_lines(evaluate(on_log(generated_log({.peak_sessions_an_hour = 20}, 1, 3),
                                    "servers: 8\npolicy: {type: hpa, target: 1, behavior: {scale_down: "
                                    "{stabilization_window: 0}}, termination_grace: " +
                                        grace + "}",
                                    {"arrivals={type: trace, file: log, column: time}"}),
                             {})
                        .warnings);
  };
  CHECK_THAT(warnings("1"), has("were cut short"));
  CHECK_THAT(warnings("unlimited"), !has("were cut short"));
}

TEST_CASE("a job that is killed each time that it starts is an error") {
  CHECK_THROWS_WITH(hourly_jobs(200, "type: keda, target: 1, cooldown_period: 60, metric: waiting"),
                    has("can never finish") && has("termination_grace"));
}

}  // namespace nstar::core::test
