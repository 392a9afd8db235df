// --require-feasible and --time-limit: how a run ends in a pipeline.
#include <nlohmann/json.hpp>

#include "support/program.hpp"
#include "support/scratch.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

using CommandWords = std::vector<std::string>;

/// M/M/1 with a mean wait of N, so 3 today.
const std::string gated_queue =
    "arrivals: {rate: 0.5}\nservice: {mean: 1}\npolicy: {N: 3}\ncost: {holding: 1, startup: 50}\n"
    "constraints: {mean_wait: {max: 4.5}}\nvariants: {Later: {policy.N: 4}}\ntransient: {times: [1], initial: 5}\n";

Outcome run_gated_queue(CommandWords words, const CommandWords& more) {
  words.insert(words.end(), more.begin(), more.end());
  words.emplace_back("-");
  return run(words, gated_queue);
}

std::vector<CommandWords> every_study() {
  return {{"evaluate"},
          {"optimize"},
          {"compare"},
          {"compare", "--optimize"},
          {"sweep", "--vary", "policy.N=1,2"},
          {"plan", "--set", "arrivals.type=gamma", "--set", "arrivals.cv=2"},
          {"transient"}};
}

}  // namespace

TEST_CASE("the gate passes feasible results, and names each part that is not") {
  struct Case {
    CommandWords command;
    std::string breaking_change;
    std::string named;
  };
  for (const auto& [command, change, named] : std::vector<Case>{
           {{"evaluate"}, "policy.N=5", "the scenario is infeasible"},
           {{"evaluate", "--format", "csv"}, "policy.N=5", "the scenario is infeasible"},
           {{"optimize"}, "constraints.mean_wait.max=0.5", "no setting was found"},
           {{"compare"}, "variants={Late: {policy.N: 5}}", "\"Late\" is infeasible"},
           {{"compare"}, "variants={Swamped: {arrivals.rate: 2}}", "\"Swamped\" is unstable"},
           {{"compare", "--optimize"}, "variants={Slow: {service.mean: 1.9}}", "\"Slow\" is infeasible"},
           {{"sweep", "--vary", "policy.N=2,4"}, "constraints.mean_wait.max=3", "the row policy.N=4 is infeasible"},
           {{"transient", "--set", "constraints={mean_in_system: {max: 9}}", "--set", "policy=none"},
            "constraints.mean_in_system.max=2",
            "the time 1 is infeasible"}}) {
    CAPTURE(command, change);
    const Outcome passed = run_gated_queue(command, {"--method", "exact", "--require-feasible"});
    CHECK(passed.status == 0);
    CHECK_THAT(passed.err, !has("--require-feasible"));

    const Outcome failed = run_gated_queue(command, {"--method", "exact", "--require-feasible", "--set", change});
    CHECK(failed.status == 3);
    CHECK_THAT(failed.err, has("--require-feasible: " + named));
    const Outcome ungated = run_gated_queue(command, {"--method", "exact", "--set", change});
    CHECK(ungated.status == (command[0] == "optimize" ? 3 : 0));
    CHECK(ungated.out == failed.out);
  }
}

TEST_CASE("the gate covers the plan of each variant") {
  const std::string desk =
      "arrivals: {rate: 2}\nservice: {mean: 1}\nconstraints: {mean_sojourn: {max: 1.5}}\nrun: {customers: 1e4}\n";
  CHECK(run({"plan", "-", "--require-feasible"}, desk).status == 0);
  const Outcome outcome = run({"plan", "-", "--require-feasible"}, desk + "variants: {Slow: {service.mean: 2}}");
  CHECK(outcome.status == 3);
  CHECK_THAT(outcome.err, has("the plan for \"Slow\" is infeasible"));
}

TEST_CASE("the gate fails what a run cannot decide") {
  const Outcome outcome = run_gated_queue(
      {"evaluate"}, {"--require-feasible", "--set", "constraints.mean_wait.max=3", "--set", "run.customers=1e4"});
  CHECK(outcome.status == 3);
  CHECK_THAT(outcome.err, has("is undecided"));
}

TEST_CASE("the gate is refused where nothing could fail it") {
  for (const auto& [command, cause] : std::vector<std::pair<CommandWords, std::string>>{
           {{"check"}, "does not take --require-feasible"},
           {{"fit"}, "does not take --require-feasible"},
           {{"evaluate", "--set", "constraints={}"}, "no constraint to fail"},
           {{"transient"}, "no constraint limits the state"}}) {
    CAPTURE(command);
    const Outcome outcome = run_gated_queue(command, {"--require-feasible"});
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, has(cause));
  }
}

TEST_CASE("a time limit that comes before any answer ends with 4, and is no interruption") {
  for (const CommandWords& command : every_study()) {
    CAPTURE(command);
    const Outcome outcome = run_gated_queue(command, {"--time-limit", "1e-9", "--format", "json"});
    CHECK(outcome.status == 4);
    CHECK_THAT(outcome.err, has("raise --time-limit"));
    const auto result = nlohmann::json::parse(outcome.out);
    CHECK(result["run"]["timed_out"] == true);
    CHECK(result["run"]["precision_met"] == false);
    CHECK_THAT(result["warnings"].dump(), has("time limit") && !has("interrupted"));
    CHECK_THAT(run_gated_queue(command, {"--time-limit", "1e-9"}).out, has("time limit") && !has("nterrupted"));
  }
}

TEST_CASE("a time limit ends an endless run with the figures so far, and its report") {
  const Scratch scratch;
  Outcome outcome{4, "", ""};
  // However slow the machine, some limit is long enough for the first figures.
  for (int milliseconds = 50; outcome.status == 4; milliseconds *= 2) {
    outcome = run_gated_queue({"evaluate", "--set", "run={precision: 1e-6, max_customers: 1e13}"},
                              {"--time-limit", std::to_string(milliseconds) + "ms", "--format", "json", "--report",
                               scratch.file("report.html")});
  }
  REQUIRE(outcome.status == 0);
  const auto result = nlohmann::json::parse(outcome.out);
  CHECK(result["run"]["timed_out"] == true);
  CHECK(result["metrics"]["mean_wait"]["value"].get<double>() == Approx(3).epsilon(0.1));
  CHECK_THAT(scratch.read("report.html"), has("time limit") && !has("nterrupted"));
}

TEST_CASE("a time limit that is not reached changes nothing") {
  const CommandWords command{"compare", "--optimize", "--format", "json", "--set", "run.customers=1e4"};
  const Outcome limited = run_gated_queue(command, {"--time-limit", "1e9 h"});
  CHECK(limited.status == 0);
  CHECK(limited.out == run_gated_queue(command, {}).out);
  CHECK(nlohmann::json::parse(limited.out)["run"]["timed_out"] == false);
}

TEST_CASE("a fit that runs out of time is printed, unchecked") {
  std::string log = "time\n";
  for (int i = 1, time = 0; i <= 100; ++i) log += std::to_string(time += 1 + i * i % 7) + '\n';
  const Outcome outcome = run({"fit", "-", "--time-limit", "1e-9"}, log);
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.err, has("time limit") && has("not checked") && !has("interrupted"));
  CHECK(run({"check", "-"}, outcome.out).status == 0);
}

TEST_CASE("a time limit must be a time above 0") {
  for (const char* limit : {"0", "-1", "soon", "5%"}) {
    const Outcome outcome = run_gated_queue({"evaluate"}, {std::string("--time-limit=") + limit});
    CHECK(outcome.status == 2);
    CHECK(outcome.err.starts_with("nstar: "));
    CHECK_THAT(outcome.err, has("--time-limit"));
  }
}

}  // namespace nstar::core::test
