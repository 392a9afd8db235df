// The solvers against formulas that they do not use, and against the papers' true values.
#include <fmt/format.h>

#include <cmath>

#include "study/transient.hpp"
#include "support/solved.hpp"

namespace nstar::core::test {
namespace {

using enum MetricKind;

double erlang_b(int servers, double offered) {
  double blocking = 1;
  for (int n = 1; n <= servers; ++n) blocking = offered * blocking / (n + offered * blocking);
  return blocking;
}

double erlang_c(int servers, double offered) {
  const double blocking = erlang_b(servers, offered);
  return servers * blocking / (servers - offered * (1 - blocking));
}

/// The root in (0, 1) of sigma = exp(-(1 - sigma) / load): the decay of the queue under constant gaps.
double decay_under_constant_gaps(double load) {
  double low = 0;
  double high = 1;
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = (low + high) / 2;
    (std::log(middle) < -(1 - middle) / load ? low : high) = middle;
  }
  return low;
}

}  // namespace

TEST_CASE("Erlang B and C hold up to 5,000 servers and load 0.999") {
  const int servers = GENERATE(1, 14, 5000);
  const double offered = servers * GENERATE(0.9, 0.999);
  const std::string text = fmt::format("arrivals: {{rate: {}}}\nservice: {{mean: 1}}\nservers: {}\n", offered, servers);
  CHECK(figure(solved(text + "waiting_room: 0"), {loss_probability}) == closely(erlang_b(servers, offered)));

  const auto result = solved(text + "constraints: {service_level: {min: 80%, within: 0.1}}");
  const double waiting = erlang_c(servers, offered);
  const double spare = servers - offered;
  CHECK(figure(result, {wait_probability}) == closely(waiting));
  CHECK(figure(result, {mean_wait}) == closely(waiting / spare));
  CHECK(figure(result, {service_level, 0.1}) == closely(1 - waiting * std::exp(-0.1 * spare)));
  CHECK(figure(result, {wait_percentile, 99}) == closely(std::max(0.0, std::log(waiting / 0.01) / spare)));
}

TEST_CASE("patience as long as service leaves a Poisson number present") {
  const auto result = solved("arrivals: {rate: 7}\nservice: {mean: 1}\npatience: {mean: 1}\nservers: 3");
  CHECK(figure(result, {mean_in_system}) == closely(7));
  CHECK(result.distributions.in_system.at(4) == closely(std::exp(-7.0) * std::pow(7, 4) / 24));
}

TEST_CASE("M/G/1 adds the customers that a policy holds back to Pollaczek and Khinchine's") {
  const auto check = [](const std::string& policy, double present, double pairs) {
    INFO(policy);
    const auto result = solved("arrivals: {rate: 0.6}\nservice: {type: gamma, mean: 1, cv: 2}\npolicy: " + policy);
    CHECK(figure(result, {mean_in_system}) == closely(2.85 + pairs / (2 * present)));
    CHECK(figure(result, {mean_cycle}) == closely(present / (0.6 * 0.4)));
  };
  check("{N: 5}", 5, 20);
  check("{p: 0.3, N1: 2, N2: 7}", 5.5, 30);
  check("{T: 3}", 1.8 / (1 - std::exp(-1.8)), 1.8 * 1.8 / (1 - std::exp(-1.8)));
  check("{N: 5, setup: 4}", 7.4, 20 + 2 * 5 * 2.4 + 2.4 * 2.4);
}

TEST_CASE("M/G/1 has its busy period, and with retrials its orbit") {
  const std::string text = "arrivals: {rate: 0.8}\nservice: {type: weibull, mean: 1, cv: 0.5}\n";
  CHECK(figure(solved(text), {mean_busy_period}) == closely(5));
  CHECK(figure(solved(text), {cv_busy_period}) == closely(std::sqrt(1.05 / 0.2)));
  CHECK(figure(solved(text + "waiting_room: 0\nretrial: {delay: {rate: 0.5}}"), {mean_in_orbit}) ==
        closely(0.64 * 1.25 / 0.4 + 0.64 / (0.5 * 0.2)));
}

TEST_CASE("D/M/c has its geometric tail up to 200 servers and load 0.999") {
  const int servers = GENERATE(1, 200);
  const double load = GENERATE(0.95, 0.999);
  const auto result = solved(fmt::format(
      "arrivals: {{type: deterministic, mean: 1}}\nservice: {{mean: {}}}\nservers: {}", load * servers, servers));
  const double decay = decay_under_constant_gaps(load);
  const std::vector<double>& found = result.distributions.at_arrival;
  CHECK(found.at(servers + 1) / found.at(servers) == closely(decay));
  CHECK(figure(result, {mean_busy}) == closely(load * servers));
  CHECK(figure(result, {mean_wait}) == closely(found.at(servers) * load / std::pow(1 - decay, 2)));
}

TEST_CASE("gaps that are all but exponential give Erlang C at 200 servers") {
  const auto result = solved("arrivals: {type: gamma, mean: 1, cv: 1.0000001}\nservice: {mean: 190}\nservers: 200");
  CHECK(figure(result, {wait_probability}) == Approx(erlang_c(200, 190)).epsilon(1e-6));
}

TEST_CASE("Breuer's U(0,1)/M/2 has its true distributions") {
  const auto result = solved("arrivals: {type: uniform, min: 0, max: 1}\nservice: {rate: 1.5}\nservers: 2");
  CHECK(result.distributions.at_arrival.at(0) == to_six_places(0.252653));
  CHECK(result.distributions.at_arrival.at(2) == to_six_places(0.185227));
  CHECK(result.distributions.in_system.at(0) == to_six_places(0.164898));
  CHECK(figure(result, {mean_wait}) == to_six_places(0.300090));
}

TEST_CASE("Rykov's finite buffer has its true loss, time full and wait") {
  const auto result =
      solved("arrivals: {type: gamma, mean: 2, cv: 5}\nservice: {mean: 1}\nservers: 3\nwaiting_room: 5");
  CHECK(figure(result, {loss_probability}) == to_six_places(0.310697));
  CHECK(figure(result, {full_fraction}) == to_six_places(0.011509));
  CHECK(figure(result, {mean_wait}) == to_six_places(0.530173));
}

TEST_CASE("Abramov's retrial queues have their true orbits") {
  const auto orbit = [](const std::string& arrivals, int retry_rate) {
    return figure(solved(fmt::format("arrivals: {}\nservice: {{rate: 1}}\nservers: 2\nwaiting_room: 0\n"
                                     "retrial: {{delay: {{rate: {}}}}}",
                                     arrivals, retry_rate)),
                  {mean_in_orbit});
  };
  CHECK(orbit("{type: deterministic, mean: 1}", 1) == to_six_places(0.204956));
  CHECK(orbit("{type: sequence, gaps: [0.5, 1.5]}", 10) == to_six_places(0.090544));
  CHECK(orbit("{type: uniform, min: 0, max: 2}", 10) == to_six_places(0.192688));
}

TEST_CASE("a retrial queue under gamma gaps has one solution by stages and by uniformisation") {
  // A chance of redialling that is too small to matter gives the chain cycles, which rules the stages out.
  const std::string text = fmt::format(
      "arrivals: {{type: gamma, mean: 1, cv: {}}}\nservice: {{mean: 0.9}}\nservers: 2\nwaiting_room: 1\n"
      "patience: {{mean: 5}}\nretrial:\n  delay: {{mean: 2}}\n",
      GENERATE(0.6, 1.3));
  const auto by_stages = solved(text);
  const auto by_ticks = solved(text + "  after_abandon: 1e-14");
  for (const MetricKind kind : {mean_in_orbit, full_fraction, mean_busy_period}) {
    CHECK(figure(by_stages, {kind}) == closely(figure(by_ticks, {kind})));
  }
}

TEST_CASE("Polin's busy servers have their true covariance") {
  const auto result = solved(
      "arrivals: {type: markov_renewal, transitions: [[0.3, 0.7], [0.6, 0.4]],\n"
      "  gaps: [{type: gamma, shape: 0.5, scale: 4}, {type: gamma, shape: 1.5, scale: 2/3}]}\n"
      "service: {by_state: [{rate: 0.001}, {rate: 0.002}]}\nservers: unlimited");
  const BusyByState& busy = result.distributions.by_state.value();
  CHECK(busy.mean_busy.at(0) == closely(6000.0 / 19));
  CHECK(busy.covariance.at(0).at(0) / 1000 == to_six_places(0.317509));
  CHECK(busy.covariance.at(0).at(1) / 1000 == to_six_places(0.078665));
}

TEST_CASE("phase-type service at one server gives the wait of Pollaczek and Khinchine") {
  // A cv just off 1 sends Poisson arrivals to the matrix solver.
  const auto [service, second_moment] = GENERATE(table<std::string, double>(
      {{"{type: erlang, k: 3, mean: 0.8}", 0.64 * 4 / 3}, {"{type: hyperexponential, mean: 0.8, cv: 2}", 0.64 * 5}}));
  const auto result = solved("arrivals: {type: gamma, mean: 1, cv: 1.0000001}\nservice: " + service);
  CHECK(figure(result, {mean_wait}) == Approx(second_moment / 0.4).epsilon(1e-6));
}

TEST_CASE("unlimited servers keep a binomial share of their first customers, and gain a Poisson number") {
  const auto result = transient(
      scenario_of("arrivals: {rate: 2}\nservice: {mean: 1}\nservers: unlimited\ntransient: {times: [0.7], initial: 6}"),
      exactly());
  const double staying = std::exp(-0.7);
  const Snapshot& state = result.times.at(0);
  CHECK(figure(state.row, {mean_in_system}) == closely(6 * staying + 2 * (1 - staying)));
  CHECK(state.distributions.in_system.at(0) == closely(std::pow(1 - staying, 6) * std::exp(-2 * (1 - staying))));
}

}  // namespace nstar::core::test
