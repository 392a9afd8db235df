// Control variates and importance sampling: that they save customers, and that their intervals still hold.
#include <iostream>

#include "oracle/exact.hpp"
#include "oracle/trial.hpp"

namespace nstar::core::test {
namespace {

/// Pollaczek and Khinchine, for arrivals at this rate and services of mean 1.
double mg1_wait(double rate, double cv) { return rate * (1 + cv * cv) / (2 * (1 - rate)); }

System with_room(System system, Count room) {
  system.waiting_room = room;
  return system;
}

double exactly(const System& system, const Request& request, const Metric& metric, Slice slice = {}) {
  const auto oracle = make_exact_oracle({metric}, {});
  return run_alone(*oracle, request, system, 1)->measure(0, metric, slice).value().value;
}

struct Case {
  std::string name;
  System system;
  Metric metric;
  /// 0 for that of the exact solvers.
  double truth = 0;
  double precision = 0.005;
};

std::vector<Case> hard_cases() {
  using enum MetricKind;
  System switched = queue(Exponential{1 / 0.9}, gamma_of(1, 0.5));
  switched.policy = threshold(8);
  System impatient = queue(Exponential{0.02}, Exponential{1}, 48);
  impatient.patience = Exponential{0.8};
  return {{"M/G/1 at load 0.98",
           queue(Exponential{1 / 0.98}, Lognormal::from_moments(1, 1)),
           {mean_wait},
           mg1_wait(0.98, 1)},
          {"M/M/1 at load 0.98, 95th percentile",
           queue(Exponential{1 / 0.98}, Exponential{1}),
           {wait_percentile, 95},
           50 * std::log(0.98 / 0.05),
           0.05},
          {"Lognormal service of cv 3 at load 0.7",
           queue(Exponential{1 / 0.7}, Lognormal::from_moments(1, 3)),
           {mean_wait},
           mg1_wait(0.7, 3),
           0.05},
          {"Pareto service of shape 4.5 at load 0.9",
           queue(Exponential{1 / 0.9}, Pareto{4.5, 3.5 / 4.5}),
           {mean_wait},
           mg1_wait(0.9, 1 / std::sqrt(4.5 * 2.5))},
          {"M/M/20 at load 0.95", queue(Exponential{1}, Exponential{19}, 20), {mean_wait}, 0, 0.01},
          {"N = 8 at load 0.9", switched, {mean_wait}, mg1_wait(0.9, 0.5) + 7 / (2 * 0.9)},
          {"48 agents and impatient callers", impatient, {service_level, 0.1}, 0},
          {"A loss of 1 in 100,000",
           with_room(queue(gamma_of(1, 1.5), Exponential{3.2}, 4), 72),
           {loss_probability},
           0,
           0.05}};
}

/// Runs until precise, as a user's run does, and counts the seeds whose 95% interval holds the truth.
int seeds_that_cover(const Case& tried, int runs) {
  const Request request = Trial::asking({tried.metric});
  const double truth = tried.truth > 0 ? tried.truth : exactly(tried.system, request, tried.metric);
  int covered = 0;
  for (int seed = 1; seed <= runs; ++seed) {
    const RunSettings run{.seed = static_cast<std::uint64_t>(seed), .precision = tried.precision, .customers = {}};
    const auto oracle = make_simulation_oracle(run, {});
    const auto experiment = oracle->start(request);
    run_until_precise(*experiment, std::array{experiment->add(tried.system)}, {{tried.metric}, {}, run});
    const Estimate estimate = interval(experiment->measure(0, tried.metric, {}).value(), 0.95);
    covered += static_cast<int>(estimate.low <= truth && truth <= estimate.high);
  }
  return covered;
}

}  // namespace

// 190 of 200 are expected, with a standard error of 3.1. More will do, as the allowance for long jobs widens some.
TEST_CASE("95% intervals with controls cover in each hard case, over 200 seeds", "[.coverage]") {
  for (const Case& tried : hard_cases()) {
    const int covered = seeds_that_cover(tried, 200);
    std::cout << tried.name << ": " << covered << " of 200\n";
    CHECK(covered >= 180);
  }
}

TEST_CASE("95% intervals with controls cover in the hard cases together", "[full_length]") {
  int covered = 0;
  for (const Case& tried : hard_cases()) covered += seeds_that_cover(tried, 25);
  CHECK(covered >= 180);
}

TEST_CASE("controls cut the variance at a heavy load, on either engine") {
  const Metric wait{MetricKind::mean_wait};
  const Request request = GENERATE_COPY(Trial::asking({wait}), Trial::everything());
  const Trial trial(queue(Exponential{1 / 0.9}, Exponential{1}), request, 400'000);
  trial.check(wait, 9);
  trial.check({MetricKind::utilization}, 0.9);
  CHECK(trial->gain_of_controls(0, wait, {}) > 50);
}

TEST_CASE("with controls, parts still add up and a distribution has the mean that is reported") {
  using enum MetricKind;
  const Trial trial(queue(gamma_of(1, 1.5), Uniform{0, 9}, 5), 200'000);
  REQUIRE(trial->gain_of_controls(0, {mean_in_system}, {}) > 5);
  const double present = trial[mean_in_system].value;
  CHECK(present == Approx(trial[mean_in_queue].value + trial[mean_busy].value).epsilon(1e-10));
  const std::vector<double> shares = trial->distributions(0, {}).in_system;
  CHECK(std::ranges::min(shares) >= 0);
  CHECK(expectation(shares, std::identity()) == Approx(present).epsilon(1e-10));
}

TEST_CASE("a plan's intervals hold the exact figures of a day whose shifts rise and fall") {
  using enum MetricKind;
  System system = queue(Exponential{}, Exponential{1}, 26);
  Profile& profile = system.arrivals.emplace<Profile>();
  profile.interval = 4;
  profile.rates = {6, 14, 24, 20, 11, 3};
  profile.repeat = GENERATE(false, true);
  system.schedule = {7, 15, 26, 20, 12, 5};
  system.patience = Exponential{2};
  const Request request{
      .metrics = {{service_level, 0.1}, {mean_in_system}, {abandon_probability}, {utilization}, {throughput}},
      .by_interval = true,
      .controls_intervals = true};
  const auto solver = make_exact_oracle(request.metrics, {});
  const auto truth = run_alone(*solver, request, system, 1);
  int covered = 0;
  int tried = 0;
  double mean_gain = 0;
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const Trial trial(system, request, 100'000, seed);
    mean_gain += trial->gain_of_controls(0, {mean_in_system}, 2) / 20;
    for (const Metric& metric : request.metrics) {
      for (std::size_t slice = 0; slice < profile.rates.size(); ++slice, ++tried) {
        const Estimate seen = interval(trial.find(metric, slice).value(), 0.95);
        const double exact = truth->measure(0, metric, slice).value().value;
        covered += static_cast<int>(seen.low <= exact && exact <= seen.high);
      }
    }
  }
  INFO(covered << " of " << tried);
  CHECK(covered >= 0.92 * tried);
  CHECK(mean_gain > 2);
}

TEST_CASE("losses too rare for a plain run to see are measured") {
  const Metric loss{MetricKind::loss_probability};
  const System system = GENERATE(with_room(queue(Exponential{1}, Exponential{0.7}), 50),
                                 with_room(queue(Exponential{1}, gamma_of(0.8, 0.5)), 40),
                                 with_room(queue(gamma_of(1, 0.6), Exponential{9}, 10), 90));
  const double truth = exactly(system, Trial::asking({loss}), loss);
  REQUIRE(truth < 1e-6);
  Trial(system, Trial::asking({loss}), 2'000'000).check(loss, truth);
}

TEST_CASE("sampled losses agree with counted ones where no solver applies") {
  const Metric loss{MetricKind::loss_probability};
  const System system = with_room(queue(gamma_of(1, 1.5), Lognormal::from_moments(3.2, 1), 4), 30);
  System chained = system;
  chained.arrivals = MarkovRenewal{{{1}}, {gamma_of(1, 1.5)}};
  const Measured sampled = Trial(system, Trial::asking({loss}), 3'000'000).find(loss).value();
  const Measured counted = Trial(chained, Trial::asking({loss}), 10'000'000, 2).find(loss).value();
  CHECK(standard_error(sampled) < standard_error(counted));
  CHECK(std::abs(sampled.value - counted.value) < 4 * standard_error(sampled - counted));
}

TEST_CASE("a rare loss at many lightly loaded servers is not given a narrow interval that misses it") {
  const Metric loss{MetricKind::loss_probability};
  const System system = with_room(queue(Exponential{1 / 75.0}, Exponential{1}, 100), 20);
  const double truth = exactly(system, Trial::asking({loss}), loss);
  for (std::uint64_t seed = 1; seed <= 5; ++seed)
    CHECK(interval(Trial(system, Trial::asking({loss}), 200'000, seed).find(loss).value(), 0.95).high >= truth);
}

TEST_CASE("controls do not make up for long gaps that the run has not seen") {
  const System system = queue(Hyperexponential{{0.999999, 0.000001}, {1, 10'000}}, Exponential{0.7});
  Trial(system, Trial::asking({{MetricKind::mean_wait}}), 300'000).check({MetricKind::mean_wait}, 0.49 / 0.3);
}

TEST_CASE("controls allow for a trigger on work, under which long jobs are likelier to be served") {
  System system = queue(Exponential{1.25}, Exponential{1});
  system.patience = Exponential{40};
  system.policy.emplace().d = 4;
  System chained = system;
  chained.arrivals = MarkovRenewal{{{1}}, {Exponential{1.25}}};
  const Measured error = Trial(system, 200'000)[MetricKind::utilization] -
                         Trial(chained, Trial::everything(), 4'000'000, 2)[MetricKind::utilization];
  CHECK(std::abs(error.value) < 4 * standard_error(error));
}

TEST_CASE("a long profile is first run in a few groups, and ends with the figures of a whole step") {
  const Metric wait{MetricKind::mean_wait};
  System system = queue(Exponential{}, Exponential{1}, 3);
  Profile& profile = system.arrivals.emplace<Profile>();
  profile.interval = 5000;
  profile.rates = {2, 1.5};
  const auto oracle = make_simulation_oracle({}, {});
  const auto whole = run_alone(*oracle, {.metrics = {wait}}, system, 1);
  const auto screened = run_alone(*oracle, {.metrics = {wait}, .screens = true}, system, 1);
  CHECK(4 * screened->reached(0) == whole->reached(0));
  CHECK(screened->measure(0, wait, {}).value().freedom == 7);
  screened->run(std::array<CandidateId, 1>{0}, whole->reached(0));
  CHECK(screened->measure(0, wait, {}).value().deviations == whole->measure(0, wait, {}).value().deviations);
}

TEST_CASE("an overloaded queue of very patient customers settles where as many leave as are too many") {
  System system = queue(Exponential{1 / 22.0}, Exponential{1}, 20);
  system.patience = Exponential{200};
  const Trial trial(system, Trial::asking({{MetricKind::mean_in_queue}}), 1'000'000);
  trial.check({MetricKind::mean_in_queue}, 400);
  CHECK(trial->warnings(0).empty());
}

}  // namespace nstar::core::test
