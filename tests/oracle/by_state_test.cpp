// The uncertainty of the busy servers by type, and of their distance from the Gaussian limit.
#include <cmath>

#include "oracle/trial.hpp"

namespace nstar::core::test {
namespace {

/// Poisson arrivals that take each type in the same share, so that the counts are independent and Poisson.
System alike_types(std::size_t types, double mean_busy) {
  System system;
  const auto count = static_cast<double>(types);
  system.arrivals = MarkovRenewal{std::vector(types, std::vector(types, 1 / count)),
                                  std::vector<Distribution>(types, Exponential{1})};
  system.service = Exponential{mean_busy * count};
  system.servers = unlimited;
  return system;
}

/// The Kolmogorov distance of one such count from its limit, or of a pair.
double poisson_distance(double mean, bool is_joint) {
  std::vector<std::pair<double, double>> exact_and_normal;
  double below = 0;
  for (int k = 0; k < 4 * mean + 30; ++k) {
    below += std::exp(k * std::log(mean) - mean - std::lgamma(k + 1));
    exact_and_normal.emplace_back(below, std::erfc((mean - k - 0.5) / std::sqrt(2 * mean)) / 2);
  }
  double distance = 0;
  for (const auto& [exact, normal] : exact_and_normal) {
    for (const auto& other : is_joint ? exact_and_normal : decltype(exact_and_normal){{1, 1}}) {
      distance = std::max(distance, std::abs(exact * other.first - normal * other.second));
    }
  }
  return distance;
}

}  // namespace

TEST_CASE("the intervals of the busy servers by type cover Poisson counts") {
  constexpr int runs = 40;
  constexpr double mean_busy = 20;
  const std::size_t types = GENERATE(2, 3);
  const double truth = poisson_distance(mean_busy, types == 2);
  int means = 0;
  int covariances = 0;
  int distances = 0;
  for (int seed = 1; seed <= runs; ++seed) {
    const Trial trial(alike_types(types, mean_busy), Trial::everything(), 65'536, seed);
    const BusyByState found = trial->distributions(0, {}).by_state.value();
    means += static_cast<int>(std::abs(found.mean_busy[1] - mean_busy) <= found.mean_busy_error[1]);
    covariances += static_cast<int>(std::abs(found.covariance[0][1]) <= found.covariance_error[0][1]);
    const Estimate distance = found.gaussian.value().distance.value();
    distances += static_cast<int>(distance.low <= truth && truth <= distance.high);
    REQUIRE(found.gaussian->is_joint == (types == 2));
    REQUIRE(found.mean_busy_error[1] < 0.5);
    REQUIRE(distance.high - distance.value < 0.04);
  }
  // 38 are expected, with a standard error of 1.4.
  CHECK(std::min({means, covariances, distances}) >= 34);
}

TEST_CASE("a type that a run has not seen has a bound above its true mean") {
  System system = alike_types(2, 10);
  std::get<MarkovRenewal>(system.arrivals).transitions = {{0.9999, 0.0001}, {0.5, 0.5}};
  const BusyByState found = Trial(system, Trial::everything(), 1000)->distributions(0, {}).by_state.value();
  REQUIRE(found.mean_busy[1] == 0);
  CHECK(found.mean_busy_error[1] > 2e-4 * 20);
  CHECK(found.covariance_error[1][1] > 2e-4 * 20);
}

TEST_CASE("a run goes on until the distance to the Gaussian limit is precise") {
  const System system = alike_types(3, 100);
  const auto half_width = [&](bool waits_for_distance) {
    const auto oracle = make_simulation_oracle({}, {});
    const auto experiment = oracle->start(Trial::everything());
    run_until_precise(*experiment, std::array{experiment->add(system)},
                      {.relative = {}, .constraints = {}, .run = {}, .gaussian_distance = waits_for_distance});
    const Estimate distance = experiment->distributions(0, {}).by_state.value().gaussian.value().distance.value();
    CHECK(distance.low <= poisson_distance(100, false));
    CHECK(distance.high >= poisson_distance(100, false));
    return distance.high - distance.value;
  };
  CHECK(half_width(false) > 0.01);
  CHECK(half_width(true) <= 0.005);
}

}  // namespace nstar::core::test
