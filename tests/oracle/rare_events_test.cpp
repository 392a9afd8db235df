// That intervals and verdicts hold when a run has seen too few of the events that matter most.
#include <cmath>
#include <iostream>

#include "oracle/exact.hpp"
#include "oracle/trial.hpp"
#include "support/text.hpp"

namespace nstar::core::test {
namespace {

using enum MetricKind;

constexpr int rare_seeds = 40;
const Metric the_wait{mean_wait};

System with_cold_starts(double rate, Count servers) {
  System system = queue(Exponential{1 / rate}, Exponential{1}, servers);
  system.policy = threshold(1);
  system.policy->setup = Exponential{90};
  return system;
}

Hyperexponential rarely(double long_mean, double chance = 1e-5) { return {{1 - chance, chance}, {1, long_mean}}; }

Metrics exact_metrics(const System& system, const std::vector<Metric>& metrics) {
  const auto oracle = make_exact_oracle();
  const auto experiment = oracle->start(Trial::asking(metrics));
  experiment->run(std::array{experiment->add(system)}, 1);
  return estimates(*experiment, 0, system, metrics, 0.95);
}

/// At least 36 of 40 short runs must hold each exact figure, where 38 are expected.
void check_short_runs(const System& system, const std::vector<Metric>& metrics) {
  const Metrics truth = exact_metrics(system, metrics);
  REQUIRE(truth.size() == metrics.size());
  std::map<Metric, int> covered;
  for (int seed = 1; seed <= rare_seeds; ++seed) {
    const Trial trial(system, Trial::asking(metrics), 65'536, seed);
    for (const auto& [metric, exact] : truth) {
      const Estimate estimate = interval(trial.find(metric).value(), 0.95);
      covered[metric] += static_cast<int>(estimate.low <= exact.value && exact.value <= estimate.high);
    }
  }
  for (const auto& [metric, count] : covered) {
    INFO(name(metric));
    CHECK(count >= 36);
  }
}

struct SeedCounts {
  int covered = 0;
  std::map<Status, int> verdicts;
};

/// Runs as `evaluate` does, until the wait is precise against its limit.
SeedCounts over_seeds(const System& system, double limit, RunSettings run) {
  const double truth = exact_metrics(system, {the_wait}).at(the_wait).value;
  const std::vector constraints{Constraint{the_wait, Constraint::Bound::max, limit}};
  SeedCounts counts;
  for (run.seed = 1; run.seed <= rare_seeds; ++run.seed) {
    const auto oracle = make_simulation_oracle(run, {});
    const auto experiment = oracle->start(Trial::asking({the_wait, {mean_in_system}}));
    run_until_precise(*experiment, std::array{experiment->add(system)}, {{{mean_in_system}}, constraints, run});
    const Estimate estimate = interval(experiment->measure(0, the_wait, {}).value(), 0.95);
    counts.covered += static_cast<int>(estimate.low <= truth && truth <= estimate.high);
    ++counts.verdicts[status(*experiment, 0, constraints, 0.95)];
  }
  return counts;
}

RunSettings run_of(double precision, Count max_customers) {
  RunSettings run;
  run.precision = precision;
  run.max_customers = max_customers;
  return run;
}

}  // namespace

TEST_CASE("intervals allow for cold starts that a run has not seen") {
  System system = with_cold_starts(12, 24);
  check_short_runs(system, {the_wait, {mean_in_system}, {startup_rate}, {wait_probability}});
  system.waiting_room = 20;
  check_short_runs(system, {the_wait, {loss_probability}});
  system = with_cold_starts(12, 24);
  system.policy = threshold(1000);
  check_short_runs(system, {the_wait, {on_fraction}});
}

TEST_CASE("intervals allow for long jobs that a run has not seen") {
  check_short_runs(queue(Exponential{2}, rarely(3600)), {the_wait, {sd_wait}, {mean_in_system}, {mean_busy_period}});
  check_short_runs(queue(Exponential{2}, Lognormal{-1.629, 1.805}), {the_wait, {sd_wait}});
  // Here it takes two long jobs at once to hold the queue up.
  check_short_runs(queue(Exponential{1 / 1.9}, rarely(1000), 3), {the_wait, {sd_wait}, {wait_percentile, 99}});
}

TEST_CASE("intervals allow for lulls and slow set-ups that a run has not seen") {
  check_short_runs(queue(rarely(1e4), Exponential{0.5}), {{throughput}, {mean_in_system}});
  System system = queue(Exponential{2}, Exponential{1});
  system.policy = threshold(2);
  system.policy->setup = rarely(3600);
  check_short_runs(system, {the_wait, {mean_in_system}});
}

TEST_CASE("intervals allow for a high threshold that the coin seldom picks") {
  System system = queue(Exponential{2}, Exponential{1});
  system.policy.emplace().bilevel = Bilevel{0.99999, 1, 1000};
  check_short_runs(system, {the_wait, {mean_in_system}, {startup_rate}});
}

TEST_CASE("servers are not held on if their trigger would hardly ever fire again") {
  // About 20 wait while the servers are off, and 60 gather once in 1e12 arrivals.
  System system = queue(Exponential{0.05}, Exponential{1}, 30);
  system.patience = Exponential{1};
  system.policy = threshold(60);
  const Trial off(system, 100'000);
  CHECK(off[abandon_probability].value > 0.999);
  CHECK_THAT(off->warnings(0).at(0), has("settles so slowly"));
  system.policy = threshold(25);
  CHECK(Trial(system, 100'000)[abandon_probability].value < 0.003);
}

TEST_CASE("a stay is exact only if nobody can wait") {
  System system = queue(Exponential{1}, Deterministic{1}, 12);
  const Estimate stay = interval(Trial(system, 10'000)[mean_sojourn], 0.95);
  CHECK((stay.value == Approx(1) && stay.high > 1.0001));
  system.servers = unlimited;
  CHECK(interval(Trial(system, 10'000)[mean_sojourn], 0.95).high == Approx(1).epsilon(1e-12));
}

TEST_CASE("long jobs leave the given state of a transient run exact") {
  Request request = Trial::asking({{mean_in_system}});
  request.transient = TransientSettings{{0, 50}, GENERATE(0, 6)};
  const Trial trial(queue(Exponential{1}, Lognormal{-0.8, 1.27}, 2), request, 50'000);
  const Estimate start = interval(trial.find({mean_in_system}, 0).value(), 0.95);
  CHECK(start.low == start.high);
}

TEST_CASE("a warm-up outlasts the long jobs of a system that never empties") {
  // They are 9% of the load, and a warm-up of ten ordinary jobs would miss nearly all of that.
  const Trial trial(queue(Exponential{0.1}, rarely(1000, 1e-4), unlimited), Trial::asking({{mean_busy}}), 2'000'000);
  const Measured busy = trial[mean_busy];
  CHECK(std::abs(busy.value - 10.999) <= 3.5 * standard_error(busy));
  CHECK(standard_error(busy) < 0.15);
}

TEST_CASE("a rare cold start leaves the verdict undecided, and says why") {
  const Trial trial(with_cold_starts(15, 30), Trial::asking({the_wait}), 100'000);
  const Estimate wait = interval(trial[mean_wait], 0.95);
  REQUIRE(wait.value < 0.001);
  CHECK((wait.high > 0.0682727 && wait.high < 0.2));
  CHECK_THAT(trial->warnings(0).at(0), has("cold starts"));
}

TEST_CASE("a system that never empties is not charged for the start of its replications") {
  System system = with_cold_starts(100, 115);
  if (GENERATE(false, true)) system.arrivals = Renewal{Erlang{2, 0.01}};
  System always_on = system;
  always_on.policy.reset();
  const Metric slow_engine{GENERATE(mean_wait, sd_in_system)};
  const Trial trial(system, Trial::asking({the_wait, slow_engine}), 1'000'000);
  const Estimate wait = interval(trial[mean_wait], 0.999);
  const double truth = exact_metrics(always_on, {the_wait}).at(the_wait).value;
  CHECK((wait.low <= truth && truth <= wait.high));
  CHECK(wait.high < 1.6 * truth);
  CHECK(trial->warnings(0).empty());
}

TEST_CASE("bursts make cold starts likelier than Poisson arrivals would") {
  // At this load Poisson arrivals would find the system empty once in 1e13, and these do once in some thousands.
  System system = with_cold_starts(30, 200);
  system.arrivals = Renewal{scaled(rarely(300, 1e-6), 1 / 30.0)};
  CHECK(interval(Trial(system, Trial::asking({the_wait}), 65'536)[mean_wait], 0.95).high > 0.1);
}

TEST_CASE("unseen events cancel in the difference of two candidates") {
  System system = queue(Exponential{2}, Lognormal{-1.629, 1.805});
  const auto oracle = make_simulation_oracle({}, {});
  const auto experiment = oracle->start(Trial::asking({the_wait}));
  for (const Count n : {2, 3}) {
    system.policy = threshold(n);
    experiment->run(std::array{experiment->add(system)}, 1);
  }
  const Measured first = experiment->measure(0, the_wait, {}).value();
  const Measured second = experiment->measure(1, the_wait, {}).value();
  CHECK(unseen_allowance(first, 1) > 1);
  CHECK(unseen_allowance(second - first, 1) + unseen_allowance(second - first, -1) < 0.01);
}

TEST_CASE("a share of 100% is exact only if it cannot be less") {
  System system = with_cold_starts(15, 30);
  const Estimate on = interval(Trial(system, 100'000)[on_fraction], 0.95);
  CHECK((on.value == Approx(1) && on.low < 0.99999));
  system.policy.reset();
  CHECK(interval(Trial(system, 100'000)[on_fraction], 0.95).low == 1);

  // An overloaded server with a long queue is all but never idle, and everyone waits.
  system = queue(Exponential{0.1}, Exponential{1});
  system.waiting_room = 20;
  const Trial overloaded(system, 100'000);
  for (const MetricKind kind : {utilization, wait_probability}) {
    const Estimate share = interval(overloaded[kind], 0.95);
    CHECK((share.value == Approx(1) && share.low < 0.99999));
  }
}

TEST_CASE("the rare-event cases hold over 40 seeds at full length", "[.rare]") {
  const System long_jobs = queue(Exponential{2}, rarely(3600));
  struct Case {
    const char* name;
    SeedCounts counts;
    Status wrong;
  };
  std::vector<Case> cases{
      {"rare cold start", over_seeds(with_cold_starts(15, 30), 0.048, run_of(0.005, 20'000'000)), Status::feasible},
      {"cold start too rare to matter", over_seeds(with_cold_starts(100, 115), 0.05, run_of(0.02, 200'000'000)),
       Status::infeasible},
      {"rare long job", over_seeds(long_jobs, 2, run_of(0.03, 20'000'000)), Status::feasible},
      {"rare long job, default limit", over_seeds(long_jobs, 2, run_of(0.03, 200'000'000)), Status::feasible}};
  for (auto& [name, counts, wrong] : cases) {
    std::cout << name << ": covered " << counts.covered << ", feasible " << counts.verdicts[Status::feasible]
              << ", infeasible " << counts.verdicts[Status::infeasible] << ", undecided "
              << counts.verdicts[Status::undecided] << '\n';
    CHECK(counts.covered >= 36);
    CHECK(counts.verdicts[wrong] <= 2);
  }
  CHECK(cases.back().counts.verdicts[Status::infeasible] >= 36);
}

TEST_CASE("the rare-event cases hold over 40 seeds when scaled down", "[full_length]") {
  SeedCounts cold = over_seeds(with_cold_starts(11, 22), 2, run_of(0.005, 400'000));  // the truth is 2.3
  CHECK(cold.covered >= 36);
  CHECK(cold.verdicts[Status::feasible] <= 2);
  SeedCounts long_jobs = over_seeds(queue(Exponential{2}, rarely(360, 1e-4)), 2, run_of(0.03, 2'000'000));
  CHECK(long_jobs.covered >= 36);
  CHECK(long_jobs.verdicts[Status::infeasible] >= 36);
}

}  // namespace nstar::core::test
