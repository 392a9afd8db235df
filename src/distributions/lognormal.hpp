// A time whose logarithm is normal.
#pragma once

#include "distributions/family.hpp"

namespace nstar::core {

struct Lognormal {
  double mu = 0;
  double sigma = 1;
  bool operator==(const Lognormal&) const = default;

  static constexpr std::string_view type = "lognormal";
  static constexpr std::string_view forms = "mean cv; mu sigma";
  static constexpr auto fields() {
    return std::tuple{Declared(&Lognormal::mu, {"mu", rules::logarithm, "The mean of the logarithm"}),
                      Declared(&Lognormal::sigma, {"sigma", rules::number, "The standard deviation of the logarithm"})};
  }
  static Lognormal from_moments(double mean, double cv) {
    const double log_variance = std::log1p(cv * cv);
    return {std::log(mean) - log_variance / 2, std::sqrt(log_variance)};
  }

  double expectation() const { return std::exp(mu + sigma * sigma / 2); }
  double variance() const { return std::pow(expectation(), 2) * std::expm1(sigma * sigma); }
  double third_moment() const { return std::pow(expectation(), 3) * std::pow(1 + squared_cv_of(*this), 3); }
  static Support support() { return {0, infinity}; }
  Lognormal scaled(double factor) const { return {mu + std::log(factor), sigma}; }
  std::pair<Lognormal, double> standard() const { return {{0, sigma}, std::exp(mu)}; }
  double log_quantile(Tail tail) const { return sigma * standard_normal_quantile(tail); }
  Density density() const {
    const double reach = sigma * std::sqrt(2 * DensityPiece::depth);
    return {{std::exp(mu), -reach, reach, sigma, 0, [s = sigma](double y) { return std::exp(-y * y / (2 * s * s)); }}};
  }
};

}  // namespace nstar::core
