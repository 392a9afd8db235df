#include <algorithm>

#include <nlohmann/json.hpp>

#include "support/program.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

const std::string example = "scenarios/n-policy.yaml";

std::vector<std::vector<std::string>> short_runs() {
  return {{"evaluate", example, "--set", "run.customers=3e5"},
          {"sweep", example, "--vary", "policy.N=1..5", "--set", "run.precision=1%"},
          {"transient", example, "--set", "transient={times: [1, 5], initial: 3}", "--set", "run.precision=2%"},
          {"optimize", example, "--set", "run={precision: 2%, tolerance: 1%}"}};
}

Outcome run_with(std::vector<std::string> arguments, const std::vector<std::string>& more) {
  arguments.insert(arguments.end(), more.begin(), more.end());
  return run(arguments);
}

}  // namespace

TEST_CASE("optimize recommends N = 7 for the example, on one screen") {
  const Outcome outcome = run({"optimize", example});
  CHECK(outcome.status == 0);
  CHECK(outcome.err.empty());
  CHECK_THAT(outcome.out, has("Switch on at N = 7.") && has("today's N = 3") && has("to spare") && has("Runners-up"));
  CHECK(std::count(outcome.out.begin(), outcome.out.end(), '\n') <= 36);
}

TEST_CASE("optimize exits with 3 and names the closest setting when nothing is feasible") {
  const Outcome outcome =
      run({"optimize", example, "--set", "constraints.mean_wait.max=0.01", "--set", "run.precision=2%"});
  CHECK(outcome.status == 3);
  CHECK_THAT(outcome.out, has("The closest is N = 1") && has("missed by"));
}

TEST_CASE("the same seed gives the same bytes on 1, 2 and 5 threads, and another seed does not") {
  for (const auto& arguments : short_runs()) {
    CAPTURE(arguments);
    const Outcome one = run_with(arguments, {"--format", "json", "--threads", "1"});
    REQUIRE(one.status == 0);
    CHECK(run_with(arguments, {"--format", "json", "--threads", "2"}).out == one.out);
    CHECK(run_with(arguments, {"--format", "json", "--threads", "5"}).out == one.out);
    CHECK(run_with(arguments, {"--format", "csv"}).out != run_with(arguments, {"--format", "csv", "--seed", "2"}).out);
  }
}

TEST_CASE("the scenario in a result gives that result again") {
  const Outcome first = run({"evaluate", example, "--set", "run.customers=1e5", "--seed", "9", "--format", "json"});
  const auto result = nlohmann::ordered_json::parse(first.out);
  CHECK(result["format"] == 1);
  CHECK(result["command"] == "evaluate");
  CHECK(result["run"]["seed"] == 9);
  CHECK(run({"evaluate", "-", "--format", "json"}, result["scenario"].dump()).out == first.out);
}

TEST_CASE("a sweep in CSV has a line a row, and its warnings go to standard error") {
  const Outcome outcome =
      run({"sweep", example, "--vary", "servers=2,5", "--set", "run.customers=1e5", "--format", "csv"});
  CHECK(outcome.status == 0);
  CHECK(outcome.out.starts_with("servers,status,cost_rate,cost_rate_low,cost_rate_high,"));
  CHECK_THAT(outcome.out, has("\n2,unstable,,,") && has("\n5,feasible,14"));
  CHECK_THAT(outcome.err, has("1 row is unstable"));
}

}  // namespace nstar::core::test
