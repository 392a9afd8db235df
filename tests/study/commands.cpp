#include <cmath>

#include "input/arguments.hpp"
#include "input/load.hpp"
#include "study/check.hpp"
#include "study/evaluate.hpp"
#include "study/sweep.hpp"
#include "study/transient.hpp"
#include "support/text.hpp"

namespace nstar::core {
namespace {

using test::has;

/// M/M/1 at load 1/2, with further lines and overrides.
Scenario half_loaded(const std::string& more, const std::vector<std::string>& overrides = {}) {
  LoadOptions options;
  options.overrides = {"run.precision=2%"};
  options.overrides.insert(options.overrides.end(), overrides.begin(), overrides.end());
  return load_scenario_text("arrivals: {rate: 0.5}\nservice: {mean: 1}\n" + more, "test", "", options).scenario;
}

SweepResult swept(const Scenario& scenario, const std::vector<std::string>& axes, const StudyOptions& options = {}) {
  return sweep(scenario, parse_axes(scenario, axes), options);
}

/// Within two half-widths, which is four standard errors.
void check_in_system(const Row& row, double truth) {
  const Estimate estimate = row.metrics.at({MetricKind::mean_in_system});
  CHECK(std::abs(estimate.value - truth) <= estimate.high - estimate.low);
}

std::string all_warnings(const ResultBase& result) { return test::as_lines(result.warnings); }

}  // namespace

TEST_CASE("evaluate agrees with M/M/1, to the precision asked") {
  const EvaluateResult result = evaluate(half_loaded("constraints: {mean_wait: {max: 0.5}}"), {});
  check_in_system(result.row, 1);
  const Estimate in_system = result.row.metrics.at({MetricKind::mean_in_system});
  CHECK(in_system.high - in_system.value <= 0.02 * in_system.value);
  CHECK(result.precision_met);
  CHECK(result.row.status == Status::infeasible);
  CHECK(result.distributions.in_system.at(1) == Approx(0.25).margin(0.01));
  CHECK_FALSE(result.row.metrics.contains({MetricKind::mean_in_orbit}));
  CHECK(result.warnings.empty());
}

TEST_CASE("a run that stops at max_customers says so") {
  const EvaluateResult result = evaluate(half_loaded("", {"run.precision=0.01%", "run.max_customers=1e5"}), {});
  CHECK_FALSE(result.precision_met);
  CHECK_THAT(all_warnings(result), has("max_customers"));
}

TEST_CASE("a wait limit that is met by turning customers away gets a warning") {
  const std::string lossy = "waiting_room: 0\nconstraints: {mean_wait: {max: 1}}";
  CHECK_THAT(all_warnings(evaluate(half_loaded(lossy), {})), has("% of customers are lost"));
  CHECK_THAT(all_warnings(swept(half_loaded(lossy), {"servers=1,9"})), has("servers=1") && !has("servers=9"));
  CHECK(evaluate(half_loaded(lossy, {"constraints.loss_probability.max=50%"}), {}).warnings.empty());
}

TEST_CASE("a named metric that the system lacks gets a warning") {
  StudyOptions options;
  options.metrics = {{MetricKind::mean_in_orbit}, {MetricKind::mean_busy}};
  CHECK(all_warnings(evaluate(half_loaded(""), options)) ==
        "mean_in_orbit is left out: it does not apply to this system\n");
}

TEST_CASE("check gives the load, and refuses an overload") {
  CHECK(check(half_loaded("servers: 2"), {}).load == 0.25);
  CHECK_THROWS_AS(check(half_loaded("", {"service.mean=2"}), {}), ScenarioError);
  CHECK_THROWS_AS(evaluate(half_loaded("", {"service.mean=2"}), {}), ScenarioError);
}

TEST_CASE("abandonment from a small room cannot drain an orbit faster than the room allows") {
  // At most 0.2 are served and 0.1 abandon, for each place of either kind, and 0.5 arrive.
  const std::string orbit = "waiting_room: 1\npatience: {mean: 10}\nretrial: {delay: {mean: 1}}";
  CHECK_THROWS_WITH(check(half_loaded(orbit, {"service.mean=5"}), {}), has("at least 3 servers"));
  CHECK(check(half_loaded(orbit, {"service.mean=5", "waiting_room=4"}), {}).load == 2.5);
}

TEST_CASE("a trace that is mostly one gap gets a warning") {
  Scenario scenario = half_loaded("");
  std::vector<double> gaps(30, 1);
  scenario.system.arrivals = Trace{std::make_shared<std::vector<double>>(gaps), 1, {}};
  CHECK(check(scenario, {}).warnings.empty());
  gaps[1] = 1000;
  scenario.system.arrivals = Trace{std::make_shared<std::vector<double>>(gaps), 1, {}};
  CHECK_THAT(all_warnings(check(scenario, {})), has("after arrival 1 of 30, is 97%"));
}

TEST_CASE("a searched field with no value is valid, but must be set or varied to be run") {
  const Scenario scenario = half_loaded("search: {policy.N: {min: 1, max: 5}}");
  CHECK_THAT(all_warnings(check(scenario, {})), has("policy.N"));
  CHECK_THROWS_WITH(evaluate(scenario, {}), has("--set policy.N="));
  CHECK_THROWS_AS(swept(scenario, {"servers=1,2"}), ScenarioError);
  CHECK(swept(scenario, {"policy.N=1,2"}).rows.size() == 2);
}

TEST_CASE("a sweep moves its last axis fastest, and marks the rows that cannot run") {
  const SweepResult result =
      swept(half_loaded("policy: {p: 0, N1: 2, N2: 2}"), {"service.mean=1,2", "policy.N2=1,3,5"});
  REQUIRE(result.rows.size() == 6);
  CHECK(result.rows[1].settings == Settings{{"service.mean", 1}, {"policy.N2", 3}});
  CHECK(result.rows[0].status == Status::invalid);
  CHECK(result.rows[4].status == Status::unstable);
  CHECK(result.rows[4].metrics.empty());
  // The N-policy adds (N - 1) / 2 to the mean number in M/M/1.
  check_in_system(result.rows[1], 2);
  check_in_system(result.rows[2], 3);
  CHECK_FALSE(result.rows[1].metrics.contains({MetricKind::sd_in_system}));
  CHECK(result.precision_met);
  CHECK_THAT(all_warnings(result), has("2 rows are invalid") && has("2 rows are unstable"));
}

TEST_CASE("all rows of a long sweep share their random numbers") {
  const SweepResult result = swept(half_loaded("run: {customers: 1e4}"), {"cost.holding=1..260"});
  const auto wait = [](const Row& row) { return row.metrics.at({MetricKind::mean_wait}).value; };
  CHECK(wait(result.rows.front()) == wait(result.rows.back()));
}

TEST_CASE("a row near overload does not lengthen the others") {
  // As a chain, which has no controls to make the heavy load as quick as the light one.
  Scenario scenario = half_loaded("");
  scenario.system.arrivals = MarkovRenewal{{{1}}, {std::get<Renewal>(scenario.system.arrivals).gap}};
  const Count both = swept(scenario, {"service.mean=0.2,1.8"}).customers;
  CHECK(both < swept(scenario, {"service.mean=1.8"}).customers * 3 / 2);
}

TEST_CASE("an interrupted sweep keeps its rows") {
  StudyOptions options;
  options.resources.stop_requested = [] { return true; };
  const SweepResult result = swept(half_loaded(""), {"servers=1..300"}, options);
  CHECK(result.interrupted);
  CHECK_FALSE(result.precision_met);
  REQUIRE(result.rows.size() == 300);
  CHECK(result.rows.back().status == Status::undecided);
}

TEST_CASE("transient agrees with M/M/infinity, and takes an unstable system") {
  const std::string times = "transient: {times: [0.5, 2], initial: 6}\n";
  const TransientResult result = transient(half_loaded(times + "servers: unlimited"), {});
  REQUIRE(result.times.size() == 2);
  for (const Snapshot& snapshot : result.times) check_in_system(snapshot.row, 0.5 + 5.5 * std::exp(-snapshot.time));

  // With so many at the start the server is never idle, and the queue grows at 3 - 1.
  const TransientResult growing = transient(half_loaded(times, {"arrivals.rate=3", "transient.initial=50"}), {});
  check_in_system(growing.times.at(1).row, 54);
}

}  // namespace nstar::core
