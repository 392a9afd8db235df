// P(X > x) = exp(-(x / scale)^shape).
#pragma once

#include "distributions/family.hpp"

namespace nstar::core {

struct Weibull {
  double shape = 1;
  double scale = 1;
  bool operator==(const Weibull&) const = default;

  static constexpr std::string_view type = "weibull";
  static constexpr std::string_view forms = "mean cv; shape scale";
  static constexpr auto fields() {
    return std::tuple{Declared(&Weibull::shape, shared_keys::shape), Declared(&Weibull::scale, shared_keys::scale)};
  }

  /// Solves Gamma(1 + 2/k) / Gamma(1 + 1/k)^2 = 1 + cv^2 by bisection. The left side falls with the shape k.
  static Weibull from_moments(double mean, double cv) {
    if (cv == 1) return {1, mean};
    double low = 0.05;
    double high = 1e8;
    for (int halving = 0; halving < 60; ++halving) {
      const double k = std::sqrt(low * high);
      (std::tgamma(1 + 2 / k) / std::pow(std::tgamma(1 + 1 / k), 2) > 1 + cv * cv ? low : high) = k;
    }
    return {low, mean / std::tgamma(1 + 1 / low)};
  }

  double expectation() const { return scale * std::tgamma(1 + 1 / shape); }
  double variance() const { return scale * scale * std::tgamma(1 + 2 / shape) - std::pow(expectation(), 2); }
  double third_moment() const { return std::pow(scale, 3) * std::tgamma(1 + 3 / shape); }
  static Support support() { return {0, infinity}; }
  Weibull scaled(double factor) const { return {shape, scale * factor}; }
  std::pair<Weibull, double> standard() const { return {{shape, 1}, scale}; }
  double log_quantile(Tail tail) const { return std::log(-tail.log_above()) / shape; }
  bool is_exponential() const { return is_nearly_one(shape); }
  Density density() const {
    return {{scale, -DensityPiece::depth / shape, std::log(DensityPiece::depth + 4) / shape, 0.5 / shape, shape,
             [k = shape](double y) { return std::exp(k * y - std::exp(k * y)); }}};
  }
};

}  // namespace nstar::core
