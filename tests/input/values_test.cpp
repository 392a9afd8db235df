#include <cmath>

#include "model/load.hpp"
#include "reading.hpp"

namespace nstar::core::testing {

TEST_CASE("numbers and units") {
  const auto in_seconds = [](const std::string& more) { return scenario_of(queue_with("time_unit: s\n" + more)); };
  for (const auto& [text, value] : std::vector<std::pair<std::string, double>>{{"1e6", 1e6},
                                                                               {"1_000_000", 1e6},
                                                                               {"5/14", 5.0 / 14},
                                                                               {"\"5\"", 5},
                                                                               {"010", 10},
                                                                               {".5", 0.5},
                                                                               {"+2", 2},
                                                                               {"90 s", 90},
                                                                               {"3min", 180},
                                                                               {"1.5 Hours", 5400},
                                                                               {"00:03:20", 200},
                                                                               {"1/4 d", 21600},
                                                                               {"1e3ms", 1}}) {
    INFO(text);
    CHECK(in_seconds("policy: {T: " + text + "}").system.policy->t == Distribution(Deterministic{value}));
  }
  for (const std::string text : {"120/h", "120 per hour", "120 / h", "2/min", "60 per 30 min", "1/30"}) {
    INFO(text);
    CHECK(in_seconds("cost: {holding: " + text + "}").system.cost.holding == Approx(1.0 / 30));
  }
  for (const std::string text : {"unlimited", "inf", ".inf", "Unlimited"}) {
    CHECK(in_seconds("servers: " + text).system.servers == unlimited);
  }
  CHECK(in_seconds("run: {confidence: 99.9%}").run.confidence == 0.999);
  CHECK(in_seconds("run: {seed: 9007199254740993}").run.seed == 9007199254740993U);
}

TEST_CASE("doubtful numbers are refused") {
  const auto timed = [](const std::string& value) { return queue_with("time_unit: s\npolicy:\n  T: " + value); };
  check_refusals({
      {timed("03:20"), 5, "ambiguous"},
      {timed("5 m"), 5, "ambiguous"},
      {serving("{type: normal, mean: 2, sd: 1}"), 2, "can be negative"},
      {timed("1,000"), 5, "ambiguous"},
      {timed("00:75:00"), 5, "below 60"},
      {timed("5 weeks"), 5, "no known unit"},
      {timed("5/h"), 5, "not a time"},
      {timed("1/0"), 5, "division by 0"},
      {timed("0x10"), 5, "not a time"},
      {timed("nan"), 5, "not a time"},
      {timed("1e999"), 5, "out of range"},
      {timed("80%"), 5, "no share"},
      {timed("0"), 5, "above 0"},
      {timed("inf"), 5, "cannot be unlimited"},
      {queue_with("policy: {T: 00:00:05}"), 3, "time_unit"},
      {queue_with("time_unit: m"), 3, "ambiguous"},
      {queue_with("servers: 0"), 3, "between 1 and"},
      {queue_with("servers: true"), 3, "whole number"},
      {queue_with("waiting_room: none"), 3, "whole number"},
      {queue_with("servers: 1000001"), 3, "limit"},
      {queue_with("run: {seed: -1}"), 3, "at least 0"},
      {queue_with("run: {confidence: 95}"), 3, "95%"},
      {queue_with("plan: {shrinkage: 100%}"), 3, "below 1"},
  });
}

TEST_CASE("each form of a distribution has the textbook's moments") {
  struct Moments {
    std::string text;
    double mean;
    double variance;
  };
  for (const Moments& truth :
       std::vector<Moments>{{"{rate: 4}", 0.25, 0.0625},
                            {"{mean: 0}", 0, 0},
                            {"{type: deterministic, value: 3}", 3, 0},
                            {"{type: uniform, min: 1, max: 7}", 4, 3},
                            {"{type: triangular, min: 0, mode: 3, max: 6}", 3, 1.5},
                            {"{type: gamma, mean: 2, cv: 1.5}", 2, 9},
                            {"{type: gamma, mean: 2, cv: 0}", 2, 0},
                            {"{type: gamma, shape: 2, scale: 3}", 6, 18},
                            {"{type: weibull, rate: 0.5, sd: 0.1}", 2, 0.01},
                            {"{type: weibull, mean: 1, cv: 100}", 1, 1e4},
                            {"{type: weibull, shape: 0.5, scale: 1}", 2, 20},
                            {"{type: erlang, k: 4, mean: 2}", 2, 1},
                            {"{type: lognormal, mean: 2, cv: 3}", 2, 36},
                            {"{type: lognormal, mu: -0.5, sigma: 1}", 1, std::exp(1.0) - 1},
                            {"{type: pareto, shape: 3, min: 2}", 3, 3},
                            {"{type: pareto, shape: 3, mean: 3}", 3, 3},
                            {"{type: hyperexponential, mean: 2, cv: 2}", 2, 16},
                            {"{type: hyperexponential, probabilities: [0.5, 0.5], means: [1, 3]}", 2, 6},
                            {"{type: empirical, values: [3, 1]}", 2, 1}}) {
    INFO(truth.text);
    const Distribution service = service_of(scenario_of(serving(truth.text)));
    CHECK(mean(service) == Approx(truth.mean).epsilon(1e-9));
    CHECK(variance(service) == Approx(truth.variance).epsilon(1e-9));
  }
}

TEST_CASE("arrival processes have their rates") {
  const auto rate = [](const std::string& text) { return arrival_rate(scenario_of(arriving(text)).system.arrivals); };
  CHECK(rate("{type: poisson, rate: 3}") == Approx(3));
  CHECK(rate("{type: sequence, gaps: [0, 1]}") == Approx(2));
  CHECK(rate("{type: Markov-Renewal, transitions: [[0, 1], [1, 0]], gaps: [{mean: 1}, {mean: 3}]}") == Approx(0.5));
  CHECK(rate("{type: profile, interval: 10, counts: [10, 30]}") == Approx(2));
  const Scenario days = scenario_of(arriving("{type: profile, interval: 12, rates: [1, 2, 3, 4]}") + "time_unit: h");
  CHECK(std::get<Profile>(days.system.arrivals).intervals_per_day == 2);
}

TEST_CASE("faulty distributions and processes are refused") {
  const auto chain = [](const std::string& transitions) {
    return arriving("{type: markov_renewal, transitions: " + transitions + ", gaps: [{mean: 0}, {mean: 1}]}");
  };
  check_refusals({
      {serving("{mean: 1, rate: 1}"), 2, "both mean and rate"},
      {serving("{type: gamma, mean: 1, cv: 1, sd: 1}"), 2, "both cv and sd"},
      {serving("{type: gamma, shape: 2, rate: 1}"), 2, "ambiguous"},
      {serving("{type: erlang, k: 2, rate: 1}"), 2, "per phase"},
      {arriving("{type: poisson, mean: 1}"), 1, "a count or a gap"},
      {serving("{type: poisson, rate: 1}"), 2, "use exponential"},
      {serving("{mean: 1, cv: 2}"), 2, "no type"},
      {serving("{type: exponential, mean: 1, cv: 2}"), 2, "not a key of type exponential"},
      {serving("{type: gamma, mean: 1}"), 2, "missing cv"},
      {serving("{type: gamma, mean: 1, scale: 2}"), 2, "cannot go with"},
      {serving("{type: gamma, meen: 1, cv: 2}"), 2, "did you mean \"mean\""},
      {serving("{type: gamma, mean: 1, sd: 101}"), 2, "100"},
      {serving("{type: lognormal, mu: 0, sigma: 4}"), 2, "limit of 100"},
      {serving("{type: uniform, min: 2, max: 1}"), 2, "swap"},
      {serving("{type: triangular, min: 0, mode: 3, max: 2}"), 2, "in order"},
      {serving("{type: pareto, shape: 1, min: 2}"), 2, "infinite mean"},
      {serving("{type: hyperexponential, mean: 1, cv: 0.5}"), 2, "at least 1"},
      {serving("{type: hyperexponential, probabilities: [0.5, 0.4], means: [1, 2]}"), 2, "sum to 1"},
      {serving("{type: hyperexponential, probabilities: [1], means: [1, 2]}"), 2, "one of each"},
      {serving("{type: empirical, values: []}"), 2, "empty"},
      {serving("{type: empirical, values: [1], column: a}"), 2, "only to a file"},
      {serving("{by_state: [{mean: 1}]}"), 2, "markov_renewal"},
      {serving("{type: trace, columns: {a: 1}}"), 2, "arrivals of type trace"},
      {queue_with("patience: 5"), 3, "ambiguous"},
      {chain("[[0.5, 0.4], [1, 0]]"), 1, "sum to 1"},
      {chain("[[1], [1, 0]]"), 1, "square"},
      {chain("[[1]]"), 1, "each of the 1 states"},
      {chain("[[1, 0], [0, 1]]"), 1, "closed class"},
      {chain("[[1, 0], [1, 0]]"), 1, "mean gap"},
      {arriving("{type: sequence, gaps: [0, 0]}"), 1, "mean gap"},
      {arriving("{type: profile, interval: 1, counts: [0]}"), 1, "no arrivals"},
      {arriving("{type: profile, interval: 1, counts: [1], rates: [1]}"), 1, "cannot go with"},
      {arriving("{type: profile, interval: 1, counts: [1, 2]}") + "servers: [1]", 3, "2 intervals"},
      {arriving("{type: profile, interval: 1, file: a.csv, time_column: t, fold: year}"), 1, "day or week"},
      {arriving("{type: trace, file: a.csv, unit: ms}"), 1, "time_unit"},
  });
}

TEST_CASE("faulty sections are refused") {
  check_refusals({
      {queue_with("servers: [1, 2]"), 3, "profile"},
      {queue_with("retrial: {delay: {mean: 1}}"), 3, "never happen"},
      {queue_with("retrial: {probability: 0.5}"), 3, "delay is missing"},
      {queue_with("policy: {p: 0.5, N1: 2}"), 3, "add N2"},
      {queue_with("policy: {N: 2, p: 0.5, N1: 2, N2: 3}"), 3, "both N"},
      {queue_with("policy: {T: 1, poll: 1}"), 3, "poll"},
      {queue_with("policy: {min_servers: 2}"), 3, "above servers"},
      {queue_with("constraints: {mean_wiat: {max: 1}}"), 3, "\"mean_wait\""},
      {queue_with("constraints: {mean_wait: 1}"), 3, "{max:"},
      {queue_with("constraints: {mean_wait: {min: 2, max: 1}}"), 3, "swap"},
      {queue_with("constraints: {mean_wait: {max: 1, within: 2}}"), 3, "service level"},
      {queue_with("constraints: {service_level: {min: 0.8}}"), 3, "within is missing"},
      {queue_with("constraints: {loss_probability: {max: 5}}"), 3, "5%"},
      {queue_with("constraints: {wait_p95: {max: 1}, wait_p95.0: {max: 2}}"), 3, "twice"},
      {queue_with("waiting_room: 1\ntransient: {times: [1], initial: 3}"), 4, "at most 2"},
      {queue_with("search: {servers: {min: 3, max: 2}}"), 3, "swap"},
      {queue_with("search: {servers: {min: 1, max: 4, step: 0.5}}"), 3, "whole number"},
      {queue_with("search: {servers: 4}"), 3, "auto"},
      {queue_with("search: {policy: {N: auto}}"), 3, "whole path"},
      {queue_with("search: {run.seed: [1, 2]}"), 3, "--set"},
      {queue_with("search: {service.shape: [1, 2]}"), 3, "exponential"},
      {queue_with("search: {service.cv: [1, 2]}"), 3, "fixes the spread"},
      {queue_with("search: {service.mean: [1], service.rate: [1]}"), 3, "same thing"},
      {queue_with("policy: {N: 2}\nsearch: {policy.N1: auto, policy.N2: auto}"), 4, "needs policy.p"},
      {queue_with("search:\n  servers: {min: 1, max: 1000}\n  policy.N: {min: 1, max: 100001}"), 5, "100000"},
      {queue_with("policy: {p: 0.5, N1: 9, N2: 4}\nsearch: {policy.T: auto}"), 3, "above N2"},
      {queue_with("variants:\n  A: {severs: 2}"), 4, "\"servers\""},
      {queue_with("variants:\n  A: {}\n  A: {}"), 5, "twice"},
      {queue_with("variants:\n  A: {policy.N: +10%}"), 4, "no finite value"},
      {queue_with("plan: {shrinkage: 85%}\nvariants:\n  A: {plan.shrinkage: +20%}"), 5, "102%"},
      {queue_with("policy: {N: 4}\nvariants:\n  A: {waiting_room: 1}"), 5, "never fire"},
  });
}

}  // namespace nstar::core::testing
