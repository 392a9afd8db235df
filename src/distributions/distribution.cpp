#include "distributions/distribution.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace nstar::core {
namespace {

double average(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double hyperexponential_variance(const Hyperexponential& d) {
  double second_moment = 0;
  for (std::size_t i = 0; i < d.means.size(); ++i) second_moment += 2 * d.probabilities[i] * d.means[i] * d.means[i];
  return second_moment - std::pow(mean(d), 2);
}

double empirical_variance(const Empirical& d) {
  const double centre = average(*d.sorted_values);
  double squares = 0;
  for (const double value : *d.sorted_values) squares += (value - centre) * (value - centre);
  return d.scale * d.scale * squares / static_cast<double>(d.sorted_values->size());
}

}  // namespace

double mean(const Distribution& distribution) {
  return std::visit(Overloaded{
                        [](const Exponential& d) { return d.mean; },
                        [](const Deterministic& d) { return d.value; },
                        [](const Uniform& d) { return (d.min + d.max) / 2; },
                        [](const Triangular& d) { return (d.min + d.mode + d.max) / 3; },
                        [](const Gamma& d) { return d.shape * d.scale; },
                        [](const Erlang& d) { return d.mean; },
                        [](const Weibull& d) { return d.scale * std::tgamma(1 + 1 / d.shape); },
                        [](const Lognormal& d) { return std::exp(d.mu + d.sigma * d.sigma / 2); },
                        [](const Pareto& d) { return d.shape > 1 ? d.min * d.shape / (d.shape - 1) : infinity; },
                        [](const Hyperexponential& d) {
                          return std::inner_product(d.means.begin(), d.means.end(), d.probabilities.begin(), 0.0);
                        },
                        [](const Empirical& d) { return d.scale * average(*d.sorted_values); },
                    },
                    distribution);
}

double variance(const Distribution& distribution) {
  const double squared_mean = std::pow(mean(distribution), 2);
  return std::visit(
      Overloaded{
          [&](const Exponential&) { return squared_mean; },
          [](const Deterministic&) { return 0.0; },
          [](const Uniform& d) { return std::pow(d.max - d.min, 2) / 12; },
          [](const Triangular& d) {
            return (std::pow(d.max - d.min, 2) + std::pow(d.max - d.mode, 2) + std::pow(d.mode - d.min, 2)) / 36;
          },
          [&](const Gamma& d) { return squared_mean / d.shape; },
          [&](const Erlang& d) { return squared_mean / static_cast<double>(d.k); },
          [&](const Weibull& d) { return d.scale * d.scale * std::tgamma(1 + 2 / d.shape) - squared_mean; },
          [&](const Lognormal& d) { return squared_mean * std::expm1(d.sigma * d.sigma); },
          [&](const Pareto& d) { return d.shape > 2 ? squared_mean / (d.shape * (d.shape - 2)) : infinity; },
          [](const Hyperexponential& d) { return hyperexponential_variance(d); },
          [](const Empirical& d) { return empirical_variance(d); },
      },
      distribution);
}

double squared_cv(const Distribution& distribution) {
  const double centre = mean(distribution);
  return centre > 0 ? variance(distribution) / (centre * centre) : 0;
}

double tail_index(const Distribution& distribution) {
  const auto* pareto = std::get_if<Pareto>(&distribution);
  return pareto != nullptr ? pareto->shape : infinity;
}

bool has_atoms(const Distribution& distribution) {
  return std::holds_alternative<Empirical>(distribution) || is_constant(distribution);
}

bool is_constant(const Distribution& distribution) {
  if (const auto* empirical = std::get_if<Empirical>(&distribution)) {
    return empirical->sorted_values->front() == empirical->sorted_values->back();
  }
  return mean(distribution) == 0 || variance(distribution) == 0;
}

bool is_exponential(const Distribution& distribution) {
  const auto is_one = [](double shape) { return std::abs(shape - 1) < 1e-12; };
  const bool has_the_shape = std::visit(Overloaded{
                                            [](const Exponential&) { return true; },
                                            [&](const Gamma& d) { return is_one(d.shape); },
                                            [&](const Weibull& d) { return is_one(d.shape); },
                                            [](const Erlang& d) { return d.k == 1; },
                                            [&](const Hyperexponential& d) {
                                              return std::all_of(d.means.begin(), d.means.end(),
                                                                 [&](double m) { return is_one(m / d.means[0]); });
                                            },
                                            [](const auto&) { return false; },
                                        },
                                        distribution);
  return has_the_shape && mean(distribution) > 0;
}

Distribution scaled(const Distribution& distribution, double factor) {
  Distribution result = distribution;
  std::visit(Overloaded{
                 [&](Exponential& d) { d.mean *= factor; },
                 [&](Deterministic& d) { d.value *= factor; },
                 [&](Uniform& d) {
                   d = {d.min * factor, d.max * factor};
                 },
                 [&](Triangular& d) {
                   d = {d.min * factor, d.mode * factor, d.max * factor};
                 },
                 [&](Erlang& d) { d.mean *= factor; },
                 [&](Lognormal& d) { d.mu += std::log(factor); },
                 [&](Pareto& d) { d.min *= factor; },
                 [&](Hyperexponential& d) {
                   for (double& branch_mean : d.means) branch_mean *= factor;
                 },
                 [&](auto& d) { d.scale *= factor; },
             },
             result);
  return result;
}

}  // namespace nstar::core
