#include "random/sampler.hpp"

#include <algorithm>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/pareto.hpp>
#include <boost/math/distributions/triangular.hpp>
#include <boost/math/distributions/weibull.hpp>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/hyperexponential_distribution.hpp>
#include <boost/random/lognormal_distribution.hpp>
#include <boost/random/triangle_distribution.hpp>
#include <boost/random/uniform_real_distribution.hpp>
#include <boost/random/weibull_distribution.hpp>
#include <random>

#include "support/catch.hpp"

namespace nstar::core {
namespace {

constexpr std::uint64_t all_bits = ~std::uint64_t{0};

Sampler sampler_of(const Distribution& distribution) { return SamplerCache().get(distribution); }

// In rising order: both ends, the middle, and points in every octave of both tails, most of them in the table's.
std::vector<std::uint64_t> probing_bits() {
  std::mt19937_64 engine(1);
  std::vector<std::uint64_t> bits{0, all_bits, all_bits / 2, all_bits / 2 + 1};
  for (int octave = 0; octave < 52; ++octave) {
    for (int i = 0; i < (octave < 15 ? 150 : 5); ++i) {
      bits.push_back(engine() >> octave);
      bits.push_back(~(engine() >> octave));
    }
  }
  std::sort(bits.begin(), bits.end());
  return bits;
}

// Also checks that the draws rise with the bits, and that fill() gives the same ones.
template <class Quantile>
void check_draws(const Distribution& distribution, Quantile exact) {
  const Sampler sampler = sampler_of(distribution);
  const auto bits = probing_bits();
  std::vector<double> draws(bits.size());
  sampler.fill(bits, draws.data());
  for (std::size_t i = 0; i < bits.size(); ++i) {
    const double u = to_unit(bits[i]);
    const double truth = exact(u);
    const bool close = std::abs(draws[i] - truth) <= 1e-6 * truth + 1e-300;
    const bool rising = i == 0 || draws[i] >= draws[i - 1] * (1 - 1e-13);
    if (!close || !rising || draws[i] != sampler(bits[i])) {
      CAPTURE(u, 1 - u, truth, draws[i], close, rising);
      FAIL("wrong draw");
    }
  }
  SUCCEED();
}

template <class Reference>
void check_quantiles(const Distribution& distribution, const Reference& reference) {
  check_draws(distribution,
              [&](double u) { return u < 0.5 ? quantile(reference, u) : quantile(complement(reference, 1 - u)); });
}

// By bisection in log x. Boost.Math's own hyperexponential quantile gives up in the tails.
double bisected_quantile(const Hyperexponential& d, double u) {
  double low = -700;
  double high = 50;
  for (int step = 0; step < 45; ++step) {
    const double middle = (low + high) / 2;
    double tail = 0;
    for (std::size_t i = 0; i < d.means.size(); ++i) {
      const double exponent = -std::exp(middle) / d.means[i];
      tail += d.probabilities[i] * (u < 0.5 ? -std::expm1(exponent) : std::exp(exponent));
    }
    ((u < 0.5 ? tail < u : tail > 1 - u) ? low : high) = middle;
  }
  return std::exp(low);
}

// The two-sample Kolmogorov-Smirnov statistic, scaled so that it exceeds 1.95 with probability 0.001.
template <class Reference>
double distance_from(const Distribution& distribution, Reference reference) {
  constexpr std::size_t n = 40000;
  std::mt19937_64 engine(2);
  const Sampler sampler = sampler_of(distribution);
  std::vector<std::pair<double, int>> draws;
  for (std::size_t i = 0; i < n; ++i) {
    draws.emplace_back(sampler(engine()), 1);
    draws.emplace_back(reference(engine), -1);
  }
  std::sort(draws.begin(), draws.end());
  int lead = 0;
  int widest = 0;
  for (const auto& [draw, sample] : draws) {
    lead += sample;
    widest = std::max(widest, std::abs(lead));
  }
  return widest / std::sqrt(2.0 * n);
}

TEST_CASE("to_unit stays strictly between 0 and 1") {
  CHECK(to_unit(0) == 0x1p-53);
  CHECK(to_unit(all_bits) == 1 - 0x1p-53);
  CHECK(to_unit(std::uint64_t{5} << 12) == 5.5 * 0x1p-52);
}

TEST_CASE("gamma draws are Boost.Math's quantiles") {
  const double cv = GENERATE(0.01, 0.0316, 0.032, 0.2, 0.7, 1.0, 1.5, 2.0, 3.0, 5.0, 10.0, 100.0);
  CAPTURE(cv);
  const double shape = 1 / (cv * cv);
  check_quantiles(Gamma{shape, 3 / shape}, boost::math::gamma_distribution<>(shape, 3 / shape));
}

TEST_CASE("a gamma of huge shape is normal") {
  const double cv = GENERATE(1e-4, 1e-7);
  check_quantiles(Gamma{1 / (cv * cv), cv * cv}, boost::math::normal(1, cv));
}

TEST_CASE("the other families' draws are Boost.Math's quantiles") {
  check_quantiles(Exponential{2.5}, boost::math::gamma_distribution<>(1, 2.5));
  check_quantiles(Erlang{4, 2}, boost::math::gamma_distribution<>(4, 0.5));
  for (const double shape : {0.05, 0.3, 1.1, 2.5, 50.0}) {
    CAPTURE(shape);
    check_quantiles(Weibull{shape, 2}, boost::math::weibull(shape, 2));
    check_quantiles(Lognormal{-1, 1 / shape}, boost::math::lognormal(-1, 1 / shape));
    check_quantiles(Pareto{1 + shape, 2}, boost::math::pareto(2, 1 + shape));
  }
  for (const double mode : {1.0, 2.0, 5.0}) {
    check_draws(Triangular{1, mode, 5}, [&](double u) { return quantile(boost::math::triangular(1, mode, 5), u); });
  }
  check_draws(Triangular{0, 0, 1}, [](double u) { return -std::expm1(std::log1p(-u) / 2); });
  check_draws(Uniform{0, 5}, [](double u) { return 5 * u; });
}

TEST_CASE("hyperexponential draws invert the distribution function") {
  for (const Hyperexponential& d : {Hyperexponential{{0.8, 0.2}, {0.625, 2.5}},
                                    {{0.995, 0.005}, {0.5, 100}},
                                    {{0.3, 0.4, 0.3}, {1e-6, 1, 1e4}},
                                    {{0.3, 0.7, 0}, {0, 2, 9}}}) {
    CAPTURE(d.means);
    check_draws(d, [&](double u) { return bisected_quantile(d, u); });
  }
}

TEST_CASE("empirical draws give each value an equal share of the bits") {
  const auto values = std::make_shared<const std::vector<double>>(std::vector<double>{0, 1, 7});
  check_draws(Empirical{values, 2, {}}, [](double u) { return u < 1.0 / 3 ? 0.0 : u < 2.0 / 3 ? 2.0 : 14.0; });
}

TEST_CASE("degenerate distributions draw a constant") {
  const std::uint64_t bits = GENERATE(std::uint64_t{0}, all_bits / 3, all_bits);
  CHECK(Sampler()(bits) == 0);
  for (const Distribution& d : {Distribution{Exponential{0}}, {Gamma{2, 0}}, {Hyperexponential{{0.5, 0.5}, {0, 0}}}}) {
    CHECK(sampler_of(d)(bits) == 0);
  }
  for (const Distribution& d : {Distribution{Deterministic{0.1}}, {Uniform{0.1, 0.1}}, {Triangular{0.1, 0.1, 0.1}}}) {
    CHECK(sampler_of(d)(bits) == 0.1);
  }
}

TEST_CASE("a cache keeps shapes and scales apart") {
  SamplerCache cache;
  for (const Distribution& d : {Distribution{Gamma{2, 1}}, {Gamma{2, 3}}, {Gamma{3, 1}}, {Weibull{2, 1}}}) {
    CHECK(cache.get(d)(all_bits / 3) == sampler_of(d)(all_bits / 3));
  }
}

TEST_CASE("draws agree in distribution with Boost.Random's") {
  namespace br = boost::random;
  constexpr double critical = 1.95;
  CHECK(distance_from(Exponential{2}, br::exponential_distribution<>(0.5)) < critical);
  CHECK(distance_from(Uniform{1, 5}, br::uniform_real_distribution<>(1, 5)) < critical);
  CHECK(distance_from(Triangular{1, 2, 5}, br::triangle_distribution<>(1, 2, 5)) < critical);
  CHECK(distance_from(Gamma{0.44, 2.25}, br::gamma_distribution<>(0.44, 2.25)) < critical);
  CHECK(distance_from(Gamma{0.04, 25}, br::gamma_distribution<>(0.04, 25)) < critical);
  CHECK(distance_from(Erlang{3, 6}, br::gamma_distribution<>(3, 2)) < critical);
  CHECK(distance_from(Weibull{0.7, 2}, br::weibull_distribution<>(0.7, 2)) < critical);
  CHECK(distance_from(Lognormal{1, 0.8}, br::lognormal_distribution<>(1, 0.8)) < critical);
  CHECK(distance_from(Hyperexponential{{0.8, 0.2}, {0.5, 4}},
                      br::hyperexponential_distribution<>({0.8, 0.2}, {2.0, 0.25})) < critical);
  const auto pareto = [](auto& engine) { return 2 * std::exp(br::exponential_distribution<>(2.5)(engine)); };
  CHECK(distance_from(Pareto{2.5, 2}, pareto) < critical);

  // The statistic can tell: a mean that is 10% out fails.
  CHECK(distance_from(Exponential{2.2}, br::exponential_distribution<>(0.5)) > critical);
}

}  // namespace
}  // namespace nstar::core
