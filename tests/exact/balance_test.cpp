// Abramov's balance equations (5.17) to (5.19), as a check of both the solver and the simulator.
#include <cmath>

#include "support/solved.hpp"

namespace nstar::core::test {
namespace {

using Joint = std::vector<std::vector<double>>;

constexpr int retrial_servers = 2;
constexpr int orbit_sizes_checked = 4;
constexpr double service_rate = 0.8;
constexpr double orbit_rate = 1.5;

Scenario retrial_queue(const std::string& arrivals) {
  return scenario_of(
      "service: {rate: 0.8}\nservers: 2\nwaiting_room: 0\nretrial: {delay: {rate: 1.5}}\n"
      "run: {customers: 40000}\narrivals: " +
      arrivals);
}

/// The shares A(i, j) that arrivals at rate 1 must find, for the flows in and out of each state to balance:
///   A(i, j) - A(i-1, j) - [i = c] A(c, j-1) = mu (i+1) P(i+1, j) + nu (j+1) P(i-1, j+1) - (mu i + [i < c] nu j) P(i,
///   j).
Joint found_by_balance(const Joint& time) {
  Joint found(retrial_servers + 1, std::vector<double>(orbit_sizes_checked));
  for (int j = 0; j < orbit_sizes_checked; ++j) {
    for (int i = 0; i <= retrial_servers; ++i) {
      double& share = found[i][j] = -service_rate * i * time[i].at(j);
      if (i > 0) share += found[i - 1][j] + orbit_rate * (j + 1) * time[i - 1].at(j + 1);
      if (i < retrial_servers) share += service_rate * (i + 1) * time[i + 1][j] - orbit_rate * j * time[i][j];
      if (i == retrial_servers && j > 0) share += found[i][j - 1];
    }
  }
  return found;
}

/// Poisson arrivals see the time averages, state by state. Of others, only the number present is reported.
std::vector<double> imbalances(const Distributions& distributions, bool is_poisson) {
  const Joint found = found_by_balance(distributions.station_by_orbit);
  std::vector<double> result;
  for (int n = 0; n < orbit_sizes_checked; ++n) {
    double present = 0;
    for (int i = 0; i <= retrial_servers; ++i) {
      if (i <= n) present += found[i][n - i];
      if (is_poisson) result.push_back(found[i][n] - distributions.station_by_orbit[i][n]);
    }
    result.push_back(present - distributions.at_arrival.at(n));
  }
  return result;
}

}  // namespace

TEST_CASE("the retrial queue balances, solved and simulated") {
  const std::string arrivals =
      GENERATE("{rate: 1}", "{type: deterministic, mean: 1}", "{type: sequence, gaps: [0.5, 1.5]}");
  const bool is_poisson = arrivals == "{rate: 1}";
  INFO(arrivals);
  Scenario scenario = retrial_queue(arrivals);
  for (const double imbalance : imbalances(evaluate(scenario, exactly()).distributions, is_poisson)) {
    CHECK(std::abs(imbalance) < 1e-10);
  }

  constexpr int seeds = 20;
  Joint by_seed;
  for (scenario.run.seed = 1; scenario.run.seed <= seeds; ++scenario.run.seed) {
    by_seed.push_back(imbalances(evaluate(scenario, {}).distributions, is_poisson));
  }
  for (std::size_t equation = 0; equation < by_seed[0].size(); ++equation) {
    double sum = 0;
    double squares = 0;
    for (const auto& one : by_seed) {
      sum += one[equation];
      squares += one[equation] * one[equation];
    }
    const double standard_error = std::sqrt((squares - sum * sum / seeds) / (seeds * (seeds - 1)));
    CHECK(std::abs(sum / seeds) < 4.5 * standard_error);
    CHECK(standard_error < 0.002);
  }
}

}  // namespace nstar::core::test
