#include <fmt/format.h>
#include <fmt/ranges.h>

#include "input/arguments.hpp"
#include "model/describe.hpp"
#include "model/fields.hpp"
#include "model/load.hpp"
#include "reading.hpp"
#include "support/tree_json.hpp"

namespace nstar::core::testing {
namespace {

void check_same_scenario(const Scenario& a, const Scenario& b) {
  CHECK(a.system == b.system);
  CHECK(a.left_out == b.left_out);
  CHECK(a.constraints.size() == b.constraints.size());
  CHECK(a.search.size() == b.search.size());
  CHECK(as_json(describe(a)) == as_json(describe(b)));
  REQUIRE(a.variants.size() == b.variants.size());
  for (std::size_t i = 0; i < a.variants.size(); ++i) {
    check_same_scenario(*a.variants[i].scenario, *b.variants[i].scenario);
  }
}

std::vector<double> varied_values(const Scenario& scenario, const std::string& argument) {
  std::vector<double> values;
  const std::vector<Axis> axes = parse_axes(scenario, {argument});
  for (const Settings& point : axes.at(0).points) values.push_back(point.back().value);
  return values;
}

}  // namespace

TEST_CASE("an override gives the scenario that one would write") {
  struct Change {
    std::string before;
    std::vector<std::string> overrides;
    std::string after;
  };
  for (const Change& change : std::vector<Change>{
           {queue_with(""), {"Policy.n=3", "servers=2", "servers=4"}, queue_with("policy: {N: 3}\nservers: 4")},
           {queue_with("cost: {h: 1}"), {"cost.holding=2", "cost.R=5"}, queue_with("cost: {h: 2, R: 5}")},
           {queue_with("policy: {N: 3, T: 2}"), {"policy={D: 1}"}, queue_with("policy: {D: 1}")},
           {queue_with("policy: {N: 3, T: 2}"), {"policy.T=none"}, queue_with("policy: {N: 3}")},
           {queue_with("policy: {N: 3}"), {"policy=none"}, queue_with("")},
           {queue_with("policy: {p: 1, N1: 1, N2: 2}"), {"policy.N=3"}, queue_with("policy: {N: 3}")},
           {queue_with("policy: {N: 3}"),
            {"policy.p=50%", "policy.N1=1", "policy.N2=2"},
            queue_with("policy: {p: 0.5, N1: 1, N2: 2}")},
           {queue_with("policy: {setup: 3}"), {"policy.setup.mean=4"}, queue_with("policy: {setup: 4}")},
           {queue_with(""), {"patience.rate=2"}, queue_with("patience: {mean: 0.5}")},
           {queue_with(""), {"service.mean=5", "service.mean=+50%"}, serving("{mean: 1.5}")},
           {queue_with(""), {"service.type=gamma", "service.cv=2"}, serving("{type: gamma, mean: 1, cv: 2}")},
           {serving("{type: uniform, min: 1, max: 3}"),
            {"service.rate=0.25"},
            serving("{type: uniform, min: 2, max: 6}")},
           {serving("{type: gamma, mean: 1, sd: 2}"), {"service.mean=2"}, serving("{type: gamma, mean: 2, sd: 4}")},
           {serving("{type: gamma, shape: 4, scale: 1}"), {"service.cv=2"}, serving("{type: gamma, mean: 4, cv: 2}")},
           {serving("{type: erlang, k: 3, mean: 1}"), {"service.rate=2"}, serving("{type: erlang, k: 3, mean: 0.5}")},
           {arriving("{type: poisson, rate: 1}"), {"arrivals.mean=4"}, arriving("{rate: 0.25}")},
           {arriving("{type: sequence, gaps: [1, 3]}"),
            {"arrivals.gaps.1=7", "arrivals.mean=2"},
            arriving("{type: sequence, gaps: [0.5, 3.5]}")},
           {arriving("{type: profile, interval: 2, counts: [2, 6]}"),
            {"arrivals.rate=+100%"},
            arriving("{type: profile, interval: 2, counts: [4, 12]}")},
           {"arrivals: &a {mean: 2}\nservice: *a", {"service.mean=1"}, queue_with("")},
           {queue_with("constraints: {wait_p99.9: {max: 2}}"),
            {"constraints.wait_p99.9.max=-50%"},
            queue_with("constraints: {wait_p99.9: {max: 1}}")},
           {queue_with("search: {servers: {min: 1, max: 2}}"),
            {"search.servers.max=5"},
            queue_with("search: {servers: {min: 1, max: 5}}")},
       }) {
    INFO(change.before << "\n--set " << change.overrides.front());
    check_same_scenario(scenario_of(change.before, change.overrides), scenario_of(change.after));
  }
}

TEST_CASE("a faulty override is named") {
  for (const auto& [argument, cause] :
       std::vector<std::pair<std::string, std::string>>{{"servers", "PATH=VALUE"},
                                                        {"servers=", "empty"},
                                                        {"servers=2.5", "whole"},
                                                        {"polcy.N=2", "\"policy\""},
                                                        {"policy..N=2", "not a path"},
                                                        {"servers.x=1", "counts"},
                                                        {"servers.counts.x=1", "index"},
                                                        {"policy={N: 2", "not closed"},
                                                        {"service.cv=2", "gamma"},
                                                        {"policy.N1=2", "p and N2"},
                                                        {"arrivals.gaps.0.mean=1", "no number"}}) {
    const std::vector<std::string> overrides{argument};
    const std::string message = message_of([&] { scenario_of(queue_with(""), overrides); });
    INFO(message);
    CHECK((message.starts_with("--set " + argument + ": ") && mentions(message, cause)));
  }
}

TEST_CASE("variants start from the scenario with its overrides") {
  const Scenario scenario =
      scenario_of(queue_with("policy: {T: 3}\nsearch: {policy.N: auto}\n"
                             "variants: {Busier: {arrivals.rate: +20%}, Awake: {policy: none}, Set: {policy.N: 4}}"),
                  {"arrivals.rate=5"});
  REQUIRE(scenario.variants.size() == 3);
  CHECK(arrival_rate(scenario.variants[0].scenario->system.arrivals) == Approx(6));
  CHECK(scenario.variants[0].scenario->left_out == std::vector<std::string>{"policy.N"});
  CHECK_FALSE(scenario.variants[1].scenario->system.policy);
  CHECK(scenario.variants[2].scenario->system.policy->n == 4);
  CHECK(scenario.variants[2].scenario->left_out.empty());
}

TEST_CASE("a searched field may be left out") {
  const auto left_out = [](const std::string& text) {
    return fmt::format("{}", fmt::join(scenario_of(text).left_out, " "));
  };
  const std::string bilevel = "search: {policy.p: auto, policy.N1: auto, policy.N2: [2, 9]}\n";
  CHECK(left_out(queue_with(bilevel)) == "policy.p policy.N1 policy.N2");
  CHECK(left_out(queue_with(bilevel + "policy: {N: 3}")).empty());
  CHECK(left_out(queue_with("policy: {p: 0.5, N1: 5}\nsearch: {policy.N2: {min: 1, max: 9}}")) == "policy.N2");
  CHECK(left_out(queue_with("waiting_room: 0\npolicy: {N: 4}\nsearch: {servers: auto}")) == "servers");
  CHECK(left_out(queue_with("search: {servers: auto}")).empty());
  CHECK(left_out(serving("{type: gamma, cv: 2}") + "search: {service.rate: [1, 2]}") == "service.rate");
  CHECK(left_out(serving("{type: uniform, min: 0, max: 1}") + "search: {service.mean: [1, 2]}").empty());
}

TEST_CASE("a resolved scenario reads back as itself") {
  const std::string chain =
      "arrivals: {type: markov_renewal, transitions: [[1/3, 2/3], [1, 0]], gaps: [{mean: 0}, {rate: 3}]}\n"
      "service: {by_state: [{type: erlang, k: 2, mean: 1}, {type: triangular, min: 0, mode: 1, max: 3}]}\n"
      "servers: inf\nvariants: {A: {service.mean: +10%, arrivals.gaps.1.mean: 2}}";
  for (const std::string& text : std::vector<std::string>{
           queue_with("policy: {}"),
           queue_with("waiting_room: 0\npolicy: {N: 4}\nsearch: {servers: auto}\nvariants: {A: {policy.N: 5}}"),
           serving("{type: weibull, mean: 0.3, cv: 1.7}") + "patience: {type: lognormal, mean: 3, sd: 1}",
           serving("{type: pareto, shape: 2.2, mean: 0.7}") + "patience: {type: hyperexponential, mean: 3, cv: 2}",
           serving("{type: gamma, cv: 2}") + "search: {service.rate: [1, 2]}",
           arriving("{type: profile, interval: 7, counts: [1, 0, 5], volume_cv: 0.1, repeat: yes}") +
               "servers: [1, 0, 2]",
           chain,
           queue_with("name: All\ntime_unit: min\nservers: 3\nwaiting_room: 2\npatience: {mean: 90 s}\n"
                      "retrial: {delay: {rate: 7/h}, probability: 80%, after_abandon: 0.1}\n"
                      "policy: {p: 0.3, N2: 4, D: 2, oldest_wait: 3, poll: 1, setup: 2, idle_timeout: 1, "
                      "min_servers: 1, per_server: 2}\ncost: {h: 1, R: 2, server: 3, running: 4, loss: 5, abandon: 6}\n"
                      "constraints: {service_level: {min: 80%, within: 20 s}, wait_p99.9: {min: 1, max: 2}}\n"
                      "search: {policy.N1: auto, policy.D: {min: 0, max: 2, step: 0.5}, waiting_room: [1, 2]}\n"
                      "transient: {times: [2, 1], initial: 2}\nplan: {shrinkage: 30%}\nrun: {seed: 5, customers: 1e3}\n"
                      "variants: {A: {policy: none, constraints: none}, B: {policy.N1: 2}, C: {}, D: {policy.D: 1}}"),
       }) {
    INFO(text);
    const Scenario scenario = scenario_of(text);
    check_same_scenario(scenario, scenario_of(as_json(describe(scenario))));
  }
  const Scenario rescaled = scenario_of(serving("{type: empirical, values: [3, 1]}"), {"service.mean=3"});
  CHECK(mean(service_of(scenario_of(as_json(describe(rescaled))))) == 3);
  CHECK(
      mentions(as_json(describe(scenario_of(serving("{type: gamma, mean: 1, cv: 1.5}")))), "\"mean\": 1, \"cv\": 1.5"));
}

TEST_CASE("the values of --vary") {
  using Values = std::vector<double>;
  const Scenario scenario = scenario_of(queue_with("time_unit: s\npolicy: {p: 0.5, N1: 1, N2: 2}"));
  CHECK(varied_values(scenario, "servers=1..3,8,unlimited") == Values{1, 2, 3, 8, infinity});
  CHECK(varied_values(scenario, "policy.p=0.1..0.7:0.2") == Values{0.1, 0.3, 0.5, 0.7});
  CHECK(varied_values(scenario, "policy.T=30s..2min:45s") == Values{30, 75, 120});
  CHECK(varied_values(scenario, "policy.T=00:01:00..00:02:00:00:00:30") == Values{60, 90, 120});
  CHECK(varied_values(scenario, "arrivals.rate=+20%,3600/h") == Values{0.6, 1});
  CHECK(varied_values(scenario, "service.mean=-10%..+10%:10%") == Values{0.9, 1, 1.1});
  const Axis together = parse_axes(scenario, {"policy.n1+policy.n2=3,4"}).at(0);
  CHECK(together.points.at(1) == Settings{{"policy.N1", 4}, {"policy.N2", 4}});
  for (const auto& [argument, cause] :
       std::vector<std::pair<std::string, std::string>>{{"servers", "no values"},
                                                        {"servers=1,,2", "empty"},
                                                        {"servers=5..1", "smaller end"},
                                                        {"servers=1..4:0", "above 0"},
                                                        {"servers=1..200000", "100000"},
                                                        {"servers=1..inf", "unlimited"},
                                                        {"policy.p=0.1..0.9", "give a step"},
                                                        {"policy.p=0..2", "between 0 and 1"},
                                                        {"cost.R=1,000", "ambiguous"},
                                                        {"servers+servers=1", "twice"},
                                                        {"name=1", "not a number"},
                                                        {"retrial.probability=1", "retrial.delay"}}) {
    const std::vector<std::string> arguments{argument};
    const std::string message = message_of([&] { parse_axes(scenario, arguments); });
    INFO(message);
    CHECK((message.starts_with("--vary " + argument + ": ") && mentions(message, cause)));
  }
  CHECK(mentions(message_of([&] { parse_axes(scenario, {"servers=1..1000", "policy.T=1..101"}); }), "101000 points"));
}

TEST_CASE("the values of --metrics, --threads and --seed") {
  const Scenario scenario = scenario_of(queue_with("constraints: {service_level: {min: 80%, within: 20}}"));
  CHECK(parse_metrics(scenario, "Wait-P99.9, service_level,wait_p99.9") ==
        std::vector<Metric>{{MetricKind::wait_percentile, 99.9}, {MetricKind::service_level, 20}});
  CHECK(parse_metrics(scenario, "all") == all_metrics(20));
  CHECK(mentions(message_of([&] { parse_metrics(scenario, "utilisation"); }), "\"utilization\""));
  CHECK(mentions(message_of([] { parse_metrics(scenario_of(queue_with("")), "service_level"); }), "within"));
  CHECK(parse_threads("1e1") == 10);
  CHECK(mentions(message_of([] { parse_threads("-1"); }), "--threads must be between 1 and 4096"));
  CHECK(parse_seed("9223372036854775807") == 9223372036854775807U);
  CHECK(mentions(message_of([] { parse_seed("9223372036854775808"); }), "too large"));
}

}  // namespace nstar::core::testing
