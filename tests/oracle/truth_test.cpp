// The simulator against closed forms and the output of exact solvers.
#include "oracle/trial.hpp"

namespace nstar::core::test {

using enum MetricKind;

TEST_CASE("M/M/1 has its textbook means, percentiles and busy period, on either engine") {
  const System system = queue(Exponential{2}, Exponential{1});
  Request in_lanes = Trial::asking(all_metrics(1));
  std::erase_if(in_lanes.metrics, [](const Metric& m) {
    return m.kind == sd_in_system || m.kind == cv_cycle || m.kind == cv_busy_period;
  });
  for (const Request& request : {in_lanes, Trial::everything()}) {
    const Trial trial(system, request, 1'000'000);
    trial.check({mean_in_system}, 1);
    trial.check({sd_wait}, std::sqrt(3.0));
    trial.check({wait_probability}, 0.5);
    trial.check({wait_percentile, 95}, 2 * std::log(10.0));
    trial.check({sojourn_percentile, 50}, 2 * std::log(2.0));
    trial.check({service_level, 1}, 1 - 0.5 * std::exp(-0.5));
    trial.check({mean_busy_period}, 2);
    trial.check({mean_idle_period}, 2);
  }
  const Trial trial(system, 1'000'000);
  trial.check({sd_in_system}, std::sqrt(2.0));
  trial.check({cv_busy_period}, std::sqrt(3.0));
  trial.check({cv_cycle}, 1);
  CHECK(trial->distributions(0, {}).in_system[2] == Approx(0.125).margin(0.002));
}

TEST_CASE("M/G/1 under the N and T policies follows the decomposition") {
  // Pollaczek-Khinchine gives 2.85; X customers at the start of service add E X(X-1) / 2 E X.
  System system = queue(Exponential{1 / 0.6}, gamma_of(1, 2));
  const Count n = GENERATE(5, 3000);
  system.policy = threshold(n);
  const Trial by_count(system, Trial::asking({{mean_in_system}, {mean_cycle}}), 2'000'000);
  by_count.check({mean_in_system}, 2.85 + static_cast<double>(n - 1) / 2);
  by_count.check({mean_cycle}, static_cast<double>(n) / (0.6 * 0.4));
  system.policy.emplace().t = Deterministic{3};
  Trial(system, Trial::asking({{mean_in_system}}), 2'000'000).check({mean_in_system}, 2.85 + 0.9);
}

TEST_CASE("a finite buffer loses far more arrivals than the share of time that it is full") {
  System system = queue(gamma_of(2, 5), Exponential{1}, 3);
  system.waiting_room = 5;
  const Trial trial(system, 1'000'000);
  trial.check({loss_probability}, 0.310697);
  trial.check({full_fraction}, 0.011509);
  trial.check({mean_wait}, 0.530173);
}

TEST_CASE("tiny random times are never merged") {
  System system = queue(gamma_of(2, 5), gamma_of(1, 5), 3);
  system.waiting_room = 5;
  // An absolute clock gives 3.23 or 3.67, by the order in which it takes ties.
  const Estimate busy_period = interval(Trial(system, 4'000'000)[mean_busy_period], 0.9999);
  CHECK((busy_period.low < 3.436 && busy_period.low > 3.3 && busy_period.high > 3.436 && busy_period.high < 3.6));
}

TEST_CASE("the D/M/2 retrial queue has its exact orbit") {
  System system = queue(Deterministic{1}, Exponential{1}, 2);
  system.waiting_room = 0;
  system.retrial = Retrial{Exponential{1}};
  const Trial trial(system, 1'000'000);
  trial.check({mean_in_orbit}, 0.204956);
  // Every customer in the orbit retries at rate 1, whether or not the retry is simulated.
  trial.check({retry_rate}, 0.204956);
  CHECK(trial->distributions(0, {}).station_by_orbit[1][0] == Approx(0.437562).margin(0.003));
}

TEST_CASE("an orbit on one clock agrees with one in which each customer has its own") {
  System system = queue(Exponential{0.5}, Uniform{0, 2}, 2);
  system.waiting_room = 1;
  system.patience = Exponential{2};
  system.retrial = Retrial{Exponential{0.8}, 0.7, 0.5};
  const Trial one_clock(system, 500'000);
  system.retrial->delay = Gamma{1 + 1e-6, 0.8};
  const Trial own_clocks(system, Trial::everything(), 500'000, 2);
  for (const MetricKind kind : {mean_in_orbit, loss_probability, retry_rate, sd_wait, attempt_abandon_probability}) {
    const Measured difference = one_clock[kind] - own_clocks[kind];
    CHECK(std::abs(difference.value) < 4 * standard_error(difference));
  }
}

TEST_CASE("very fast retries approach the ordinary queue") {
  System system = queue(Exponential{1}, Exponential{1.5}, 2);
  system.waiting_room = 0;
  system.retrial = Retrial{Exponential{3e-4}};
  Trial(system, 1'000'000).check({mean_wait}, 27.0 / 14);
  // Ten times as fast is past the limit of 1e4 retries a customer.
  system.retrial = Retrial{Exponential{3e-5}};
  CHECK(Trial(system, 100'000)->fault(0));
}

TEST_CASE("Markov-renewal arrivals at unlimited servers have their exact covariance and Gaussian limit") {
  System system;
  system.arrivals = MarkovRenewal{{{0.3, 0.7}, {0.6, 0.4}}, {Gamma{0.5, 4}, Gamma{1.5, 1 / 1.5}}};
  system.service = ServiceByState{{Exponential{10}, Exponential{5}}};
  system.servers = unlimited;
  const BusyByState by_state = Trial(system, 2'000'000)->distributions(0, {}).by_state.value();
  CHECK(by_state.mean_busy[0] == Approx(60.0 / 19).margin(0.02));
  CHECK(by_state.covariance[0][1] == Approx(0.60062).margin(0.025));
  CHECK(by_state.gaussian.value().covariance[0][1] == Approx(0.78923).epsilon(1e-5));
  CHECK(by_state.gaussian->covariance[1][1] == Approx(2.29030).epsilon(1e-5));
  system.service = ServiceByState{{Exponential{200}, Exponential{100}}};
  const auto nearer = Trial(system, 2'000'000)->distributions(0, {}).by_state.value().gaussian.value();
  CHECK(nearer.distance.value().value < by_state.gaussian->distance.value().value / 2);
}

TEST_CASE("unlimited servers forget their initial customers exponentially") {
  Request request = Trial::asking({{mean_in_system}});
  request.transient = TransientSettings{{0, 0.5, 3}, 6};
  const Trial trial(queue(Exponential{0.5}, Exponential{1}, unlimited), request, 300'000);
  CHECK(trial.find({mean_in_system}, 0).value().value == 6);
  trial.check({mean_in_system}, 2 + 4 * std::exp(-0.5), 1);
  trial.check({mean_in_system}, 2 + 4 * std::exp(-3.0), 2);
}

TEST_CASE("a schedule's intervals each settle to their own Erlang C") {
  System system = queue(Exponential{}, Exponential{1}, 3);
  Profile& profile = system.arrivals.emplace<Profile>();
  profile.interval = 20'000;
  profile.rates = {0.5, 2};
  profile.repeat = GENERATE(false, true);
  system.schedule = {1, 3};
  Request request = Trial::asking({{wait_probability}, {utilization}});
  request.by_interval = true;
  const Trial trial(system, request, 1'600'000);
  trial.check({wait_probability}, 0.5, 0);
  trial.check({wait_probability}, 4.0 / 9, 1);
  trial.check({utilization}, 2.0 / 3, 1);
}

TEST_CASE("the server who stays after a drop works on while the others finish their customers") {
  System system = queue(Exponential{}, Exponential{1}, 60);
  Profile& profile = system.arrivals.emplace<Profile>();
  profile.interval = 5;
  profile.rates = {20, 2};
  system.schedule = {60, 1};
  system.waiting_room = 0;
  if (GENERATE(false, true)) system.policy.emplace().per_server = 1;
  Request request = Trial::asking({{loss_probability}, {utilization}});
  request.by_interval = true;
  const Trial trial(system, request, 600'000);
  // It starts busy, and is busy at t with probability 2/3 + exp(-3 t) / 3.
  trial.check({loss_probability}, 2.0 / 3 + 1.0 / 45, 1);
  trial.check({utilization}, 2.0 / 3 + 1.0 / 45, 1);
}

TEST_CASE("the closed part of an interval does not dilute its utilization") {
  System system = queue(Exponential{}, Exponential{1}, 3);
  Profile& profile = system.arrivals.emplace<Profile>();
  profile.interval = 20'000;
  profile.rates = {2, 1};
  profile.open_times = {5'000, 20'000};
  profile.repeat = GENERATE(false, true);
  Request request = Trial::asking({{utilization}});
  request.by_interval = true;
  const Trial trial(system, request, 1'000'000);
  trial.check({utilization}, 2.0 / 3, 0);
  trial.check({utilization}, 1.0 / 3, 1);
  trial.check({utilization}, (5'000 * 2.0 / 3 + 20'000 * 1.0 / 3) / 25'000);
}

}  // namespace nstar::core::test
