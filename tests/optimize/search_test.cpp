#include <random>

#include "support/catch.hpp"
#include "synthetic_oracle.hpp"

namespace nstar::core::testing {
namespace {

double squared(double x) { return x * x; }

double threshold(const System& system) { return static_cast<double>(system.policy.value().n.value()); }

std::string refusal(const Scenario& scenario) {
  SyntheticOracle oracle(mg1_truth);
  try {
    choose_with(oracle, scenario);
  } catch (const ScenarioError& error) {
    return error.what();
  }
  return "accepted";
}

bool mentions(const std::string& text, std::string_view part) { return text.find(part) != std::string::npos; }

/// A stand-in for a multi-server queue: the wait falls with the spare capacity.
Truth staffing_truth(const System& system) {
  const auto servers = static_cast<double>(system.servers);
  return {{MetricKind::cost_rate, system.cost.server * servers},
          {MetricKind::cost_server, system.cost.server * servers},
          {MetricKind::mean_wait, 1 / (servers - offered_load(system))}};
}

Scenario staffing_scenario() {
  Scenario scenario;
  scenario.system.arrivals = Renewal{Exponential{1}};
  scenario.system.service = Distribution(Exponential{40.5});
  scenario.system.cost.server = 2;
  return scenario;
}

}  // namespace

TEST_CASE("an automatic range grows past a distant optimum") {
  for (const double best : {3, 14, 700}) {
    SyntheticOracle oracle(mg1_truth, {}, 0);
    const Choice choice = choose_with(oracle, mg1_scenario(2 * best * best));
    CHECK(best_value(choice, "policy.N") == Approx(best).epsilon(0.03));
    CHECK(choice.findings.ranges.at(0).max >= 2 * best);
    CHECK(choice.findings.ranges.at(0).max <= 16 * best);
    CHECK(choice.findings.guarantee == Guarantee::local);
    CHECK(choice.warnings.empty());
  }
}

TEST_CASE("an automatic range sees past a rise that is not due to holding") {
  SyntheticOracle oracle([](const System& system) {
    const double n = threshold(system);
    return Truth{{MetricKind::cost_rate, n / 10 + (n < 60 ? 20 : 1)}, {MetricKind::cost_holding, n / 10}};
  });
  CHECK(best_value(choose_with(oracle, mg1_scenario(1)), "policy.N") == Approx(60).margin(1));
}

TEST_CASE("with no policy the servers are searched, and their price proves the range") {
  Scenario scenario = staffing_scenario();
  scenario.constraints = {at_most(MetricKind::mean_wait, 0.02)};
  SyntheticOracle oracle(staffing_truth, {}, 0.2);
  const Choice choice = choose_with(oracle, scenario);
  CHECK(best_value(choice, "servers") == 91);
  CHECK(choice.findings.guarantee == Guarantee::global);
  REQUIRE(choice.findings.baseline);
  CHECK(choice.findings.baseline->status == Status::unstable);
}

TEST_CASE("a percentile limit is met together with a limit on the mean") {
  Scenario scenario = staffing_scenario();
  scenario.constraints = {at_most(MetricKind::mean_wait, 0.5), {{MetricKind::wait_percentile, 95}, {}, 0.3}};
  SyntheticOracle oracle(staffing_truth);
  const Choice choice = choose_with(oracle, scenario);
  CHECK(best_value(choice, "servers") == 51);  // ln(20) / 10.5 = 0.285
  CHECK_FALSE(choice.findings.constraints.at(0).binds);
  CHECK(choice.findings.constraints.at(1).binds);
}

TEST_CASE("three fields of 100 values are searched, not enumerated") {
  Scenario scenario = mg1_scenario(1);
  scenario.search = {range_of("servers", 1, 100), range_of("policy.N", 1, 100), range_of("waiting_room", 101, 200)};
  scenario.constraints = {at_most(MetricKind::mean_wait, 1)};
  const auto bowl = [](const System& system) {
    const auto servers = static_cast<double>(system.servers);
    const auto room = static_cast<double>(system.waiting_room);
    const double n = threshold(system);
    return Truth{{MetricKind::cost_rate, 100 + squared(servers - 37) + squared(n - 81) + squared(room - 120 - n)},
                 {MetricKind::mean_wait, n / (servers + 20.5)}};
  };
  SyntheticOracle oracle(bowl, {}, 0.3);
  const Choice choice = choose_with(oracle, scenario);
  CHECK(best_value(choice, "servers") == 49);
  CHECK(best_value(choice, "policy.N") == 69);
  CHECK(best_value(choice, "waiting_room") == 189);
  CHECK(choice.findings.guarantee == Guarantee::local);
  CHECK(choice.findings.candidates.size() < 3000);
}

TEST_CASE("of two valleys the deeper is found") {
  Scenario scenario = continuous_timer({}).scenario;
  scenario.search = {range_of("policy.T", 1, 100)};
  SyntheticOracle oracle([](const System& system) {
    const double x = std::log(mean(system.policy.value().t.value()));
    return Truth{{MetricKind::cost_rate, std::min(10 + squared(x - 1), 9.8 + 30 * squared(x - 3.9))}};
  });
  CHECK(best_value(choose_with(oracle, scenario), "policy.T") == Approx(std::exp(3.9)).epsilon(0.018));
}

TEST_CASE("a mixed space with two continuous fields ends on its constraint") {
  Scenario scenario = continuous_timer({}, {at_most(MetricKind::mean_wait, 1)}).scenario;
  scenario.search = {range_of("servers", 1, 6), range_of("policy.T", 0.1, 50), range_of("policy.D", 0.1, 50)};
  // On T + D = 2 c the least of 8 / T + 32 / D is 36 / c, so the cost is 4 c + 36 / c: 24 at c = 3.
  const auto truth = [](const System& system) {
    const double t = mean(system.policy.value().t.value());
    const double d = system.policy.value().d.value_or(1);
    const auto servers = static_cast<double>(system.servers);
    return Truth{{MetricKind::cost_rate, 4 * servers + 8 / t + 32 / d}, {MetricKind::mean_wait, (t + d) / 2 / servers}};
  };
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    scenario.run.seed = seed;
    SyntheticOracle oracle(truth, scenario.run, seed == 1 ? 0 : 1);
    const Findings found = choose_with(oracle, scenario).findings;
    REQUIRE(found.best);
    const Truth actual = truth(with(scenario, found.best->settings).system);
    CHECK(actual.at(MetricKind::mean_wait) <= 1);
    CHECK(actual.at(MetricKind::cost_rate) <= (seed == 1 ? 24.00001 : (12 + 12 / 0.995) * 1.001));
    CHECK(found.guarantee == Guarantee::local);
  }
}

TEST_CASE("a continuous range may be partly unstable") {
  Scenario scenario = mg1_scenario(0);
  scenario.search = {range_of("service.mean", 0.1, 50)};
  SyntheticOracle oracle([](const System& system) {
    return Truth{{MetricKind::cost_rate, 1 / (1 - load(system)) + 400 / load(system)}};
  });
  CHECK(best_value(choose_with(oracle, scenario), "service.mean") == Approx(40.0 / 21).epsilon(0.008));
}

TEST_CASE("p is searched by simulation where the mixture is not proved") {
  Scenario scenario = tight_free_coin({}).scenario;
  scenario.system.policy.value().bilevel = Bilevel{0.5, 2, 9};
  scenario.system.policy.value().poll = 1;
  scenario.search = {automatic("policy.p")};
  scenario.constraints.clear();
  SyntheticOracle oracle([](const System& system) {
    return Truth{{MetricKind::cost_rate, 1 + squared(system.policy.value().bilevel.value().p - 0.3)}};
  });
  const Choice choice = choose_with(oracle, scenario);
  CHECK(best_value(choice, "policy.p") == Approx(0.3).margin(0.031));
  CHECK(choice.findings.guarantee == Guarantee::local);
}

TEST_CASE("with p fixed the best pair agrees with brute force, on one run for each threshold") {
  std::mt19937 engine(5);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat
  const auto uniform = [&](double min, double max) { return min + (max - min) * std::ldexp(engine(), -32); };
  for (int round = 0; round < 20; ++round) {
    Problem problem{"", mg1_scenario(uniform(10, 400))};
    problem.scenario.run.precision = problem.scenario.run.tolerance = 1e-9;
    problem.scenario.system.policy.emplace().bilevel = Bilevel{uniform(0.05, 0.95), 1, 2};
    problem.scenario.search = {range_of("policy.N1", 1, 12), range_of("policy.N2", 1, 12)};
    problem.scenario.constraints = {at_most(MetricKind::mean_wait, uniform(1, 12))};
    std::vector<Settings> all;
    for (int n1 = 1; n1 <= 12; ++n1) {
      for (int n2 = n1; n2 <= 12; ++n2) all.push_back({{"policy.N1", 1.0 * n1}, {"policy.N2", 1.0 * n2}});
    }
    SyntheticOracle oracle(mg1_truth, {}, 0);
    const Findings found = choose_with(oracle, problem.scenario).findings;
    REQUIRE(found.best);
    CHECK(problem.solve(all).keeps_promise(found.best->settings));
    CHECK(found.candidates.size() == 78);
    CHECK(oracle.customers() == 12 * 65'536);
  }
}

TEST_CASE("a search with nothing to hold it back is refused, saying what is missing") {
  Scenario scenario = staffing_scenario();
  scenario.system.cost = {.holding = 1};
  CHECK(mentions(refusal(scenario), "cost.server"));

  scenario = mg1_scenario(100);
  scenario.system.cost.holding = 0;
  CHECK(mentions(refusal(scenario), "cost.holding"));

  scenario = mg1_scenario(100);
  scenario.system.policy.value().idle_timeout = Deterministic{1};
  CHECK(mentions(refusal(scenario), "cost.running"));
  scenario.search = {automatic("service.mean")};
  CHECK(mentions(refusal(scenario), "no automatic range"));
  scenario.search = {range_of("service.mean", 3, 4)};
  CHECK(mentions(refusal(scenario), "no setting in the search is stable"));
  scenario.system.cost = {};
  CHECK(mentions(refusal(scenario), "nothing to minimise"));
  scenario.search.clear();
  scenario.system.policy.emplace();
  CHECK(mentions(refusal(scenario), "nothing to search"));
}

TEST_CASE("the oracle's own refusal passes through NLopt") {
  int calls = 0;
  SyntheticOracle oracle([&](const System& system) {
    const double t = mean(system.policy.value().t.value());
    if (++calls > 18) throw ScenarioError({Fault::Kind::invalid, "policy", "no solver"});
    return Truth{{MetricKind::cost_rate, t + 100 / t}};
  });
  Scenario scenario = continuous_timer({}).scenario;
  scenario.search = {range_of("policy.T", 1, 100)};
  CHECK_THROWS_WITH(choose_with(oracle, scenario), "no solver");
}

}  // namespace nstar::core::testing
