// What the program says when the honest answer is "keep it", "it makes no difference" or "I cannot tell".
#include <nlohmann/json.hpp>

#include "support/program.hpp"
#include "support/scratch.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

nlohmann::json result_of(const std::string& command, const std::string& scenario) {
  return nlohmann::json::parse(run({command, "-", "--format", "json"}, scenario).out);
}

const std::string three_minute_calls = "time_unit: s\nservice: {mean: 3 min}\nrun: {max_customers: 5e5}\n";

}  // namespace

TEST_CASE("optimize keeps a feasible rota that is cheaper than any flat count") {
  const std::string scenario =
      three_minute_calls +
      "arrivals: {type: profile, interval: 1 h, counts: [20, 200, 20]}\nservers: [3, 15, 3]\ncost: {server: 30/h}\n"
      "constraints: {service_level: {min: 80%, within: 20 s}}\n";
  const auto result = result_of("optimize", scenario);
  CHECK(result["keeps_baseline"] == true);
  CHECK(result["best"] == result["baseline"]);
  CHECK(result["best"]["metrics"]["cost_rate"]["value"].get<double>() == Approx(7 * 30.0 / 3600));
  CHECK(result["saving"]["value"] == 0);
  const Scratch scratch;
  CHECK_THAT(run({"optimize", "-", "--report", scratch.file("kept.html")}, scenario).out,
             has("Keep today's rota") && has("nstar plan"));
  CHECK_THAT(scratch.read("kept.html"), has("Keep today"));
}

TEST_CASE("optimize runs a cheap rota that is near its limit until it can tell") {
  // Its service level is about 95.62%.
  const std::string scenario =
      "time_unit: min\narrivals: {type: profile, interval: 60, counts: [20, 200, 30]}\nservice: {mean: 3}\n"
      "servers: [4, 15, 5]\ncost: {server: 30/h}\nconstraints: {service_level: {min: 95.5%, within: 20 s}}\n"
      "search: {servers: [16]}\nrun: {precision: 3%, seed: 2}\n";
  CHECK(result_of("optimize", scenario)["keeps_baseline"] == true);
}

TEST_CASE("optimize keeps a feasible setting outside the range, and not one that breaks a limit") {
  const std::string scenario =
      "arrivals: {rate: 2}\nservice: {mean: 1}\ncost: {server: 1}\nconstraints: {mean_wait: {max: 0.2}}\n"
      "run: {precision: 3%}\n";
  const auto best = [&](const std::string& more) { return result_of("optimize", scenario + more)["best"]["settings"]; };
  CHECK(best("servers: 4\nsearch: {servers: [6, 7]}")["servers"] == 4);
  CHECK(best("servers: 3\nsearch: {servers: [6, 7]}")["servers"] == 6);
  CHECK(best("servers: 4\nsearch: {servers: [3]}")["servers"] == 4);
}

TEST_CASE("optimize recommends no setting that unseen cold starts could make too slow") {
  const std::string scenario =
      "arrivals: {rate: 15}\nservice: {mean: 1}\nservers: 30\npolicy: {N: 1, setup: {mean: 90}}\ncost: {server: 1}\n"
      "constraints: {mean_wait: {max: 0.048}}\nsearch: {servers: [26, 30, 34]}\nrun: {max_customers: 2e5}\n";
  const Outcome searched = run({"optimize", "-"}, scenario);
  CHECK(searched.status == 3);
  CHECK_THAT(searched.out, has("No setting could be shown") && has("cold starts") && has("--method exact"));
}

TEST_CASE("a threshold that a warm minimum makes idle is neither named nor refused") {
  const std::string scenario =
      "arrivals: {rate: 2}\nservice: {mean: 1}\nservers: 4\nwaiting_room: 2\ncost: {running: 1, startup: 1}\n"
      "policy: {N: 50, per_server: 1, min_servers: 1, idle_timeout: 1}\nrun: {customers: 3e4, tolerance: 5%}\n";
  const Outcome tuned = run({"optimize", "-"}, scenario);
  CHECK(tuned.status == 0);
  const std::string advice = tuned.out.substr(0, tuned.out.find("At this setting"));
  CHECK_THAT(advice, has("idle_timeout = ") && !has("N = "));
  CHECK_THAT(tuned.out, !has("N from"));
  CHECK_THAT(run({"check", "-", "--set", "policy.min_servers=0"}, scenario).err, has("can never fire"));
}

TEST_CASE("a constraint by attempt is reported where nobody retries, and only if asked for") {
  const std::string scenario = "arrivals: {rate: 0.9}\nservice: {mean: 1}\ncost: {server: 1}\nrun: {precision: 5%}\n";
  const auto best =
      result_of("optimize", scenario + "constraints: {attempt_service_level: {min: 0.8, within: 0.5}}")["best"];
  CHECK(best["settings"]["servers"] == 2);
  CHECK(best["metrics"]["attempt_service_level"]["value"].get<double>() == Approx(0.8389).margin(0.02));
  const auto plain = result_of("evaluate", scenario + "constraints: {service_level: {min: 0.1, within: 0.5}}");
  CHECK_FALSE(plain["metrics"].contains("attempt_service_level"));
}

TEST_CASE("plan says that it cannot tell when its runs are too short for the limit") {
  const std::string arrivals =
      GENERATE("{type: gamma, mean: 60, cv: 2}", "{type: profile, interval: 1 h, counts: [50]}");
  const std::string scenario = "time_unit: s\nservice: {type: lognormal, mean: 3 min, cv: 1}\narrivals: " + arrivals +
                               "\nconstraints: {wait_probability: {max: 1e-7}}\nrun: {customers: 1e4}\n";
  const Outcome planned = run({"plan", "-"}, scenario);
  CHECK_THAT(planned.out, has("could") && !has("No schedule meets") && !has("No number of servers meets"));
  CHECK(result_of("plan", scenario)["status"] == "undecided");
}

TEST_CASE("plan does not call a service level of 100% met") {
  const std::string arrivals = GENERATE("{rate: 60/h}", "{type: profile, interval: 1 h, counts: [50]}");
  const Outcome planned = run({"plan", "-"}, three_minute_calls + "arrivals: " + arrivals +
                                                 "\nconstraints: {service_level: {min: 100%, within: 20 s}}\n");
  CHECK(planned.status == 3);
  CHECK_THAT(planned.out, !has("met, with"));
}

TEST_CASE("plan says that callers at closing time give up, unless they would wait") {
  const std::string scenario = three_minute_calls +
                               "arrivals: {type: profile, interval: 30 min, counts: [100, 0, 0, 100]}\n"
                               "constraints: {service_level: {min: 40%, within: 20 s}}\n";
  CHECK_THAT(result_of("plan", scenario)["warnings"].dump(), has("wait until servers come back"));
  CHECK_THAT(result_of("plan", scenario + "patience: {mean: 3 min}")["warnings"].dump(),
             has("give up unserved") && !has("wait until"));
}

TEST_CASE("check sends a file with limits but no servers to plan") {
  const std::string scenario = three_minute_calls + "arrivals: {rate: 210/h}\n";
  const std::string limit = "constraints: {mean_wait: {max: 10 s}}\n";
  const Outcome checked = run({"check", "-"}, scenario + limit);
  CHECK(checked.status == 0);
  CHECK_THAT(checked.out, has("11 servers or more") && has("nstar plan"));
  CHECK_THAT(run({"check", "-"}, scenario + limit + "servers: 1").err, has("unstable"));
  CHECK_THAT(run({"check", "-"}, scenario).err, has("unstable"));
}

}  // namespace nstar::core::test
