// The gamma distribution, and the formulas that the exponential and the Erlang take from it.
#pragma once

#include "distributions/family.hpp"

namespace nstar::core {

inline double gamma_third_moment(double mean, double squared_cv) {
  return std::pow(mean, 3) * (1 + squared_cv) * (1 + 2 * squared_cv);
}
Density gamma_density(double mean, double squared_cv);

/// Nullopt unless the shape is whole.
std::optional<Phases> gamma_phases(double mean, double squared_cv);

struct Gamma {
  double shape = 1;
  double scale = 1;
  bool operator==(const Gamma&) const = default;

  static constexpr std::string_view type = "gamma";
  static constexpr std::string_view forms = "mean cv; shape scale";
  static constexpr auto fields() {
    return std::tuple{Declared(&Gamma::shape, shared_keys::shape), Declared(&Gamma::scale, shared_keys::scale)};
  }
  static Gamma from_moments(double mean, double cv) { return {1 / (cv * cv), mean * cv * cv}; }

  double expectation() const { return shape * scale; }
  double variance() const { return std::pow(expectation(), 2) / shape; }
  double third_moment() const { return gamma_third_moment(expectation(), squared_cv_of(*this)); }
  static Support support() { return {0, infinity}; }
  Gamma scaled(double factor) const { return {shape, scale * factor}; }
  std::pair<Gamma, double> standard() const { return {{shape, 1}, scale}; }
  double log_quantile(Tail tail) const;
  Density density() const { return gamma_density(expectation(), squared_cv_of(*this)); }
  bool is_exponential() const { return is_nearly_one(shape); }
  std::optional<Phases> phases() const { return gamma_phases(expectation(), squared_cv_of(*this)); }
};

}  // namespace nstar::core
