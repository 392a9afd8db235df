#include "fit/likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <boost/math/special_functions/gamma.hpp>

namespace nstar::core::fitting {
namespace {

/// Both sides of a point, each with the digits that 1 minus the other would lose.
struct Sides {
  double below = 0;
  double above = 1;
};

Sides from_below(double below) { return {below, 1 - below}; }
Sides from_above(double above) { return {1 - above, above}; }
Sides from_hazard(double hazard) { return {-std::expm1(-hazard), std::exp(-hazard)}; }

Sides gamma_sides(double shape, double x) {
  namespace policies = boost::math::policies;
  using Quiet = policies::policy<policies::promote_double<false>, policies::overflow_error<policies::ignore_error>,
                                 policies::evaluation_error<policies::ignore_error>>;
  return x < shape ? from_below(boost::math::gamma_p(shape, x, Quiet()))
                   : from_above(boost::math::gamma_q(shape, x, Quiet()));
}

Sides normal_sides(double z) {
  const double tail = std::erfc(std::abs(z) / std::numbers::sqrt2) / 2;
  return z < 0 ? from_below(tail) : from_above(tail);
}

Sides triangular_sides(const Triangular& d, double x) {
  if (x <= d.min || x >= d.max) return from_below(x <= d.min ? 0 : 1);
  if (x < d.mode) return from_below((x - d.min) * (x - d.min) / ((d.max - d.min) * (d.mode - d.min)));
  return from_above((d.max - x) * (d.max - x) / ((d.max - d.min) * (d.max - d.mode)));
}

Sides mixture_sides(const Hyperexponential& d, double x) {
  Sides sum{0, 0};
  for (std::size_t i = 0; i < d.means.size(); ++i) {
    const Sides branch = from_hazard(x / d.means[i]);
    sum = {sum.below + d.probabilities[i] * branch.below, sum.above + d.probabilities[i] * branch.above};
  }
  return sum;
}

Sides sides(const Distribution& distribution, double x) {
  if (x <= 0) return {};
  return std::visit(
      Overloaded{
          [&](const Exponential& d) { return from_hazard(x / d.mean); },
          [&](const Uniform& d) { return from_below(std::clamp((x - d.min) / (d.max - d.min), 0.0, 1.0)); },
          [&](const Triangular& d) { return triangular_sides(d, x); },
          [&](const Gamma& d) { return gamma_sides(d.shape, x / d.scale); },
          [&](const Erlang& d) { return gamma_sides(static_cast<double>(d.k), x * static_cast<double>(d.k) / d.mean); },
          [&](const Weibull& d) { return from_hazard(std::pow(x / d.scale, d.shape)); },
          [&](const Lognormal& d) { return normal_sides((std::log(x) - d.mu) / d.sigma); },
          [&](const Pareto& d) { return from_hazard(d.shape * std::max(0.0, std::log(x / d.min))); },
          [&](const Hyperexponential& d) { return mixture_sides(d, x); },
          [](const auto&) -> Sides { throw std::logic_error("this family is not one that can be fitted"); },
      },
      distribution);
}

}  // namespace

std::vector<double> cell_probabilities(const Distribution& distribution, std::span<const double> edges) {
  constexpr double least = 1e-100;  // a time that the model rules out costs much, but the score stays finite
  std::vector<double> probabilities(edges.size() - 1);
  Sides left = sides(distribution, edges[0]);
  for (std::size_t i = 0; i < probabilities.size(); ++i) {
    const Sides right = sides(distribution, edges[i + 1]);
    const double between = right.below < 0.5 ? right.below - left.below : left.above - right.above;
    probabilities[i] = between > least ? between : least;
    left = right;
  }
  return probabilities;
}

double log_likelihood(const Distribution& distribution, const Cells& cells) {
  const std::vector<double> probabilities = cell_probabilities(distribution, cells.edges);
  double sum = 0;
  for (std::size_t i = 0; i < probabilities.size(); ++i) sum += cells.weights[i] * std::log(probabilities[i]);
  return sum;
}

std::vector<double> chances_above(const Distribution& distribution, std::span<const double> edges) {
  std::vector<double> chances(edges.size());
  std::transform(edges.begin(), edges.end(), chances.begin(), [&](double x) { return sides(distribution, x).above; });
  return chances;
}

double bic(double log_likelihood, int parameters, double size) {
  return parameters * std::log(size) - 2 * log_likelihood;
}

}  // namespace nstar::core::fitting
