// That the intervals mean what they say.
#include "oracle/trial.hpp"

namespace nstar::core::test {
namespace {

constexpr int seeds = 200;

/// Runs until precise, as a user's run does, and counts the seeds whose 95% interval holds the truth.
int seeds_that_cover(const System& system, Metric metric, double truth, double precision) {
  int covered = 0;
  for (int seed = 1; seed <= seeds; ++seed) {
    RunSettings run;
    run.seed = seed;
    run.precision = precision;
    const auto oracle = make_simulation_oracle(run, {});
    const auto experiment = oracle->start(Trial::asking({metric}));
    run_until_precise(*experiment, std::array{experiment->add(system)}, {{metric}, {}, run});
    const Estimate estimate = interval(experiment->measure(0, metric, {}).value(), 0.95);
    covered += static_cast<int>(estimate.low <= truth && truth <= estimate.high);
  }
  return covered;
}

/// 190 of 200 are expected, with a standard error of 3.1.
void check_coverage(int covered) {
  INFO("covered " << covered << " of " << seeds);
  CHECK((covered >= 180 && covered <= 198));
}

}  // namespace

TEST_CASE("95% intervals cover the cost of the five servers") {
  check_coverage(seeds_that_cover(five_servers(7), {MetricKind::cost_rate}, 129.483, 0.005));
}

TEST_CASE("95% intervals cover M/M/1 at load 0.9") {
  check_coverage(seeds_that_cover(queue(Exponential{1}, Exponential{0.9}), {MetricKind::mean_in_system}, 9, 0.05));
}

TEST_CASE("95% intervals cover 400 servers that never empty") {
  System system = queue(Exponential{1}, Exponential{100}, 400);
  // As a chain, since controls would make the figure all but exact.
  system.arrivals = MarkovRenewal{{{1}}, {Exponential{1}}};
  check_coverage(seeds_that_cover(system, {MetricKind::mean_in_system}, 100, 0.012));
}

TEST_CASE("95% intervals cover a percentile") {
  check_coverage(seeds_that_cover(queue(Exponential{2}, Exponential{1}), {MetricKind::wait_percentile, 95},
                                  2 * std::log(10.0), 0.03));
}

TEST_CASE("what cannot be estimated is left out, and what was not seen has a bound above 0") {
  System system = queue(Exponential{1}, Exponential{100}, 400);
  system.waiting_room = 10;
  const Trial trial(system, 100'000);
  CHECK_FALSE(trial.find({MetricKind::mean_cycle}));
  CHECK_FALSE(trial->distributions(0, {}).busy_period);
  const Estimate loss = interval(trial[MetricKind::loss_probability], 0.95);
  CHECK(loss.value == 0);
  CHECK(loss.high == Approx(3.69e-5).epsilon(0.01));
}

TEST_CASE("a heavy tail that makes the mean wait infinite leaves it out, with a warning") {
  const Trial trial(queue(Exponential{5}, Pareto{1.8, 1}), 100'000);
  CHECK_FALSE(trial.find({MetricKind::mean_wait}));
  CHECK(trial.find({MetricKind::wait_percentile, 50}));
  CHECK(trial->warnings(0).size() == 1);
}

TEST_CASE("a queue that empties now and then is never said to settle slowly") {
  for (int seed = 1; seed <= 20; ++seed) {
    const Trial trial(queue(Exponential{1}, Exponential{4.8}, 6), Trial::asking({{MetricKind::mean_wait}}), 1000, seed);
    CHECK(trial->warnings(0).empty());
  }
}

TEST_CASE("a fixed number of customers is kept to within 10%, however long the cycles") {
  const Count customers = GENERATE(1000, 100'000);
  const Count n = GENERATE(7, 500);
  CHECK(static_cast<double>(Trial(five_servers(n), customers).customers()) == Approx(customers).epsilon(0.1));
}

TEST_CASE("constant gaps and retry delays that drift below load 1 are found unstable", "[full_length]") {
  // Everyone tries at whole times only, so the server starts one customer in 2 time units, and 1.5 arrive.
  System system = queue(Exponential{}, Deterministic{1.1});
  system.arrivals = Sequence{{1, 1, 2}};
  system.waiting_room = 0;
  system.retrial = Retrial{Deterministic{1}};
  REQUIRE(load(system) < 1);
  CHECK(Trial(system, 100'000)->fault(0).value().kind == Fault::Kind::unstable);
}

TEST_CASE("a small room that fills with too little work for the D trigger is found invalid") {
  System system = queue(Exponential{1}, Exponential{0.5});
  system.policy.emplace().d = 1;
  system.waiting_room = 2;
  CHECK(Trial(system, 100'000)->fault(0).value().kind == Fault::Kind::invalid);
  system.policy->n = 3;
  CHECK_FALSE(Trial(system, 100'000)->fault(0));
}

TEST_CASE("a candidate's result depends on neither the threads, the other candidates nor the steps taken") {
  System impatient = five_servers(4);
  impatient.patience = Exponential{9};
  const System subject = GENERATE_COPY(five_servers(7), impatient);
  const auto cost = [&](int threads, Count companions, Count first_step) {
    const auto oracle = make_simulation_oracle({}, {threads, {}, {}});
    const auto experiment = oracle->start(Trial::asking({{MetricKind::cost_rate}}));
    std::vector<CandidateId> ids{experiment->add(subject)};
    experiment->run(ids, first_step);
    for (Count n = 1; n <= companions; ++n) ids.push_back(experiment->add(five_servers(n)));
    experiment->run(ids, 300'000);
    const Measured measured = experiment->measure(0, {MetricKind::cost_rate}, {}).value();
    return std::pair(measured.value, measured.deviations);
  };
  CHECK(cost(2, 9, 1) == cost(1, 0, 300'000));
  CHECK(cost(9, 20, 100'000) == cost(1, 0, 300'000));
}

}  // namespace nstar::core::test
