// The time with no memory.
#pragma once

#include "distributions/gamma.hpp"

namespace nstar::core {

struct Exponential {
  double mean = 1;
  bool operator==(const Exponential&) const = default;

  static constexpr std::string_view type = "exponential";
  static constexpr std::string_view forms = "mean";
  static constexpr auto fields() { return std::tuple{Declared(&Exponential::mean, shared_keys::mean)}; }

  double expectation() const { return mean; }
  double variance() const { return std::pow(mean, 2); }
  double third_moment() const { return gamma_third_moment(mean, squared_cv_of(*this)); }
  static Support support() { return {0, infinity}; }
  Exponential scaled(double factor) const { return {mean * factor}; }
  static Exponential with_mean(double new_mean) { return {new_mean}; }
  std::pair<Gamma, double> standard() const { return {{1, 1}, mean}; }
  Density density() const { return gamma_density(mean, squared_cv_of(*this)); }
  static bool is_exponential() { return true; }
};

}  // namespace nstar::core
