#include "exact/numerics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include "fields/basics.hpp"

namespace nstar::core::exact {

double root(const Function& function, double low, double high) {
  std::uintmax_t iterations = 200;
  const auto [left, right] =
      boost::math::tools::toms748_solve(function, low, high, boost::math::tools::eps_tolerance<double>(50), iterations);
  return (left + right) / 2;
}

double integral(const Function& function, double low, double high) {
  constexpr std::size_t most_halvings = 10;
  boost::math::quadrature::tanh_sinh<double> rule(most_halvings, 1e-30);
  const double half = (high - low) / 2;
  return half * rule.integrate([&](double x) { return function(low + half * (1 + x)); }, 1e-9);
}

const std::vector<std::pair<double, double>>& gauss_rule() {
  static const auto rule = [] {
    using Gauss = boost::math::quadrature::gauss<double, 15>;
    std::vector<std::pair<double, double>> points;
    for (std::size_t i = 0; i < Gauss::abscissa().size(); ++i) {
      points.emplace_back((1 + Gauss::abscissa()[i]) / 2, Gauss::weights()[i] / 2);
      if (i > 0) points.emplace_back((1 - Gauss::abscissa()[i]) / 2, Gauss::weights()[i] / 2);
    }
    return points;
  }();
  return rule;
}

double log_sum(double a, double b) {
  if (a < b) std::swap(a, b);
  return b == -infinity ? a : a + std::log1p(std::exp(b - a));
}

std::vector<double> tail_sums(std::vector<double> weights) {
  std::partial_sum(weights.rbegin(), weights.rend(), weights.rbegin());
  return weights;
}

// The terms are built outwards from the mode, so none that matters underflows.
CountShares births(double rate, double growth, double time, std::size_t end) {
  constexpr double negligible = 1e-20;
  const double exposure = growth > 0 ? -std::expm1(-growth * time) / growth : time;
  const auto ratio = [&](double k) { return (rate + k * growth) * exposure / (k + 1); };  // of term k + 1 to term k
  const double peak = std::max(0.0, (rate - growth) * exposure) * std::exp(std::min(growth * time, 700.0));
  const auto mode = static_cast<std::size_t>(std::min(peak, static_cast<double>(end)));
  const auto at_mode = static_cast<double>(mode);

  CountShares result{mode, {1}};
  std::vector<double>& shares = result.shares;
  for (double k = at_mode - 1; result.first > 0 && shares.back() > negligible; --k, --result.first) {
    shares.push_back(shares.back() / ratio(k));
  }
  std::reverse(shares.begin(), shares.end());
  for (double k = at_mode; result.first + shares.size() <= end && shares.back() > negligible; ++k) {
    shares.push_back(shares.back() * ratio(k));
  }

  double scale = 1 / sum_of(shares);
  if (shares.back() > negligible) {
    // Cut short at `end`, so the sum cannot set the scale: the term at the mode is a product of ratios.
    long double log_term = -static_cast<long double>(rate) * time;
    long double product = 1;
    for (std::size_t k = 0; k < mode; ++k) {
      product *= ratio(static_cast<double>(k));
      if (product < 1e200L && product > 1e-200L) continue;
      log_term += std::log(product);
      product = 1;
    }
    scale = static_cast<double>(std::exp(log_term + std::log(product)));
  }
  for (double& share : shares) share *= scale;
  return result;
}

}  // namespace nstar::core::exact
