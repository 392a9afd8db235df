#include "exact/moments.hpp"

#include <algorithm>
#include <cmath>

namespace nstar::core::exact {
namespace {

double third_moment(const Distribution& distribution) {
  const double average = mean(distribution);
  const double spread = squared_cv(distribution);
  const double cube = std::pow(average, 3);
  const double if_symmetric = cube * (1 + 3 * spread);
  return std::visit(
      Overloaded{
          [&](const Uniform&) { return if_symmetric; },
          [&](const Triangular& d) {
            return if_symmetric + (d.min - average) * (d.mode - average) * (d.max - average) / 10;
          },
          [](const Weibull& d) { return std::pow(d.scale, 3) * std::tgamma(1 + 3 / d.shape); },
          [&](const Lognormal&) { return cube * std::pow(1 + spread, 3); },
          [](const Pareto& d) { return d.shape > 3 ? std::pow(d.min, 3) * d.shape / (d.shape - 3) : infinity; },
          [](const Hyperexponential& d) {
            double sum = 0;
            for (std::size_t i = 0; i < d.means.size(); ++i) sum += 6 * d.probabilities[i] * std::pow(d.means[i], 3);
            return sum;
          },
          [](const Empirical& d) {
            double sum = 0;
            for (const double value : *d.sorted_values) sum += value * value * value;
            return std::pow(d.scale, 3) * sum / static_cast<double>(d.sorted_values->size());
          },
          // A gamma, of which the exponential, the Erlang and the constant are cases.
          [&](const auto&) { return cube * (1 + spread) * (1 + 2 * spread); },
      },
      distribution);
}

}  // namespace

double Moments::time_variance() const { return std::isinf(second) ? infinity : second - first * first; }

Moments moments_of(const Distribution& distribution) {
  const double average = mean(distribution);
  return {average, variance(distribution) + average * average, third_moment(distribution)};
}

Moments operator+(const Moments& a, const Moments& b) {
  return {a.first + b.first, a.second + 2 * weighted(a.first, b.first) + b.second,
          a.third + 3 * weighted(a.second, b.first) + 3 * weighted(a.first, b.second) + b.third};
}

Moments compound(const Moments& count, const Moments& time) {
  return {count.first * time.first, count.first * time.second + weighted(count.second, time.first * time.first),
          count.first * time.third + 3 * weighted(count.second, time.first * time.second) +
              weighted(count.third, std::pow(time.first, 3))};
}

Moments arrivals_in(const Moments& time, double rate) {
  return {rate * time.first, rate * rate * time.second, std::pow(rate, 3) * time.third};
}

double zero_share(const Distribution& distribution) {
  if (const auto* empirical = std::get_if<Empirical>(&distribution)) {
    const std::vector<double>& values = *empirical->sorted_values;
    return static_cast<double>(std::ranges::count(values, 0.0)) / static_cast<double>(values.size());
  }
  if (const auto* mixture = std::get_if<Hyperexponential>(&distribution)) {
    double share = 0;
    for (std::size_t i = 0; i < mixture->means.size(); ++i) {
      share += mixture->means[i] == 0 ? mixture->probabilities[i] : 0;
    }
    return share;
  }
  return mean(distribution) == 0 ? 1 : 0;
}

}  // namespace nstar::core::exact
