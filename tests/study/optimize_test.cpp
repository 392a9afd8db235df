#include "study/optimize.hpp"

#include <atomic>
#include <iostream>

#include "optimize/choose.hpp"
#include "study/common.hpp"
#include "support/catch.hpp"
#include "support/mg1_truth.hpp"

namespace nstar::core::testing {
namespace {

struct PromiseTally {
  int kept = 0;
  double worst_excess = -infinity;
  double customers = 0;
};

PromiseTally try_promise(Problem problem, int seeds) {
  PromiseTally tally;
  for (int seed = 1; seed <= seeds; ++seed) {
    problem.scenario.run.seed = static_cast<std::uint64_t>(seed);
    const auto oracle = make_oracle(problem.scenario, {});
    const Findings found = choose(*oracle, problem.scenario, row_metrics(problem.scenario, {})).findings;
    tally.customers += static_cast<double>(oracle->customers()) / seeds;
    if (!found.best) continue;
    if (found.guarantee != Guarantee::none && problem.keeps_promise(found.best->settings)) ++tally.kept;
    const double cost = problem.truth_at(found.best->settings).at(MetricKind::cost_rate);
    tally.worst_excess = std::max(tally.worst_excess, cost / problem.least_cost - 1);
  }
  return tally;
}

/// Whether the truth is within two half-widths: about four standard errors.
bool is_near_truth(const Estimate& estimate, double truth) {
  return std::abs(estimate.value - truth) <= estimate.high - estimate.low;
}

/// The cost is 0.8125 + (N - 1) / 2 + 8 / N, least at N = 4.
Scenario small_search() {
  Scenario scenario = mg1_scenario(32);
  scenario.run.precision = 0.02;
  return scenario;
}

}  // namespace

TEST_CASE("optimize keeps its promise on simulated M/G/1 queues") {
  RunSettings run;
  run.tolerance = 0.005;
  run.precision = 0.02;
  for (const Problem& problem : promise_problems(run)) {
    INFO(problem.name);
    CHECK(try_promise(problem, 4).kept == 4);
  }
}

TEST_CASE("optimize keeps its promise over 200 seeds", "[.promise]") {
  std::vector<Problem> problems = promise_problems({});
  problems.insert(problems.end(), {hard_queue({}, true), hard_queue({}, false)});
  for (const Problem& problem : problems) {
    const PromiseTally tally = try_promise(problem, 200);
    std::cout << problem.name << ": kept " << tally.kept << " of 200, worst cost " << 100 * tally.worst_excess
              << "% above the least, " << tally.customers << " customers a search\n"
              << std::flush;
    CHECK(tally.kept >= 190);
  }
}

TEST_CASE("optimize reports best, baseline, saving and never switching off") {
  const OptimizeResult result = optimize(small_search(), {});
  const Row best = result.best.value();
  CHECK(best.settings == Settings{{"policy.N", 4}});
  CHECK(best.status == Status::feasible);
  CHECK(is_near_truth(best.metrics.at({MetricKind::cost_rate}), 4.3125));
  CHECK(best.metrics.contains({MetricKind::cv_busy_period}));
  CHECK(is_near_truth(result.baseline.value().metrics.at({MetricKind::cost_rate}), 8.8125));
  CHECK(is_near_truth(result.saving.value(), 4.5));
  CHECK(is_near_truth(result.always_on.value().extra_cost, -3.5));
  CHECK(result.search_customers < result.customers);
  CHECK(result.precision_met);
  CHECK(result.warnings.empty());
}

TEST_CASE("a setting just inside an eased limit counts towards what more slack would save") {
  // E(L) is 1.3125 at N = 2 and 1.8125 at N = 3, which saves 5 / 6. The eased limit is 1.8249.
  Scenario scenario = small_search();
  scenario.constraints = {{{MetricKind::mean_in_system}, Constraint::Bound::max, 1.659}};
  for (scenario.run.seed = 1; scenario.run.seed <= 12; ++scenario.run.seed) {
    const auto oracle = make_oracle(scenario, {});
    const Findings found = choose(*oracle, scenario, row_metrics(scenario, {})).findings;
    CHECK(is_near_truth(found.constraints.at(0).relaxed_saving.value(), 5.0 / 6));
  }
}

TEST_CASE("the figures of the best setting are not those that chose it") {
  Scenario scenario = small_search();
  scenario.search = {range_of("policy.N", 4, 4)};
  scenario.run.customers = 65'536;
  const OptimizeResult result = optimize(scenario, {});
  const double searched = result.candidates.at(0).metrics.at({MetricKind::cost_rate}).value;
  CHECK(result.best.value().metrics.at({MetricKind::cost_rate}).value != Approx(searched).epsilon(1e-8));
}

TEST_CASE("a mixture of N-policies agrees with the simulated bi-level policy") {
  Scenario scenario = small_search();
  System& system = scenario.system;
  system.arrivals = Renewal{Gamma{0.5, 1.4}};
  system.servers = 2;
  system.waiting_room = 6;
  system.patience = Exponential{9};
  Policy& policy = system.policy.emplace();
  policy.bilevel = Bilevel{0.6, 2, 7};
  policy.setup = Deterministic{1};
  policy.idle_timeout = Deterministic{0.3};
  scenario.search = {range_of("policy.N1", 2, 2)};
  scenario.run.customers = 400'000;
  StudyOptions options;
  options.metrics = {{MetricKind::mean_wait},           {MetricKind::mean_cycle},
                     {MetricKind::mean_idle_period},    {MetricKind::loss_probability},
                     {MetricKind::abandon_probability}, {MetricKind::wait_percentile, 90}};
  const OptimizeResult result = optimize(scenario, options);
  CHECK(result.search_customers > 700'000);  // both parts ran
  REQUIRE(result.candidates.at(0).metrics.size() == 8);
  for (const auto& [metric, mixed] : result.candidates.at(0).metrics) {
    INFO(name(metric));
    const Estimate direct = result.best.value().metrics.at(metric);
    CHECK(std::abs(mixed.value - direct.value) <= std::hypot(mixed.high - mixed.low, direct.high - direct.low));
  }
}

TEST_CASE("optimize gives the closest setting when nothing is feasible") {
  Scenario scenario = small_search();
  scenario.constraints = {at_most(MetricKind::mean_wait, 0.5)};
  const OptimizeResult result = optimize(scenario, {});
  CHECK_FALSE(result.best);
  CHECK_FALSE(result.saving);
  CHECK(result.closest.value().settings == Settings{{"policy.N", 1}});
  CHECK(is_near_truth(result.constraints.at(0).value.value(), 0.625));
}

TEST_CASE("an interrupted optimize gives the best setting so far") {
  std::atomic<Count> done = 0;
  StudyOptions options;
  options.resources.progress = [&](Count customers) { done = customers; };
  options.resources.stop_requested = [&] { return done > 4'000'000; };
  const OptimizeResult result = optimize(flat_optimum({}).scenario, options);
  CHECK(result.interrupted);
  CHECK(result.guarantee == Guarantee::none);
  CHECK(result.best.value().settings.at(0).value == Approx(20).margin(5));
  CHECK(result.best.value().metrics.contains({MetricKind::cost_rate}));
}

}  // namespace nstar::core::testing
