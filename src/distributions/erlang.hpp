// The sum of k exponential phases.
#pragma once

#include "distributions/gamma.hpp"

namespace nstar::core {

struct Erlang {
  Count k = 1;
  double mean = 1;
  bool operator==(const Erlang&) const = default;

  static constexpr std::string_view type = "erlang";
  static constexpr std::string_view forms = "k mean";
  static constexpr auto fields() {
    return std::tuple{Declared(&Erlang::k, {"k", rules::threshold, "The number of phases"}),
                      Declared(&Erlang::mean, shared_keys::mean)};
  }

  double shape() const { return static_cast<double>(k); }
  double expectation() const { return mean; }
  double variance() const { return std::pow(mean, 2) / shape(); }
  double third_moment() const { return gamma_third_moment(mean, squared_cv_of(*this)); }
  static Support support() { return {0, infinity}; }
  Erlang scaled(double factor) const { return {k, mean * factor}; }
  Erlang with_mean(double new_mean) const { return {k, new_mean}; }
  std::pair<Gamma, double> standard() const { return {{shape(), 1}, mean / shape()}; }
  Density density() const { return gamma_density(mean, squared_cv_of(*this)); }
  bool is_exponential() const { return k == 1; }
  std::optional<Phases> phases() const { return gamma_phases(mean, squared_cv_of(*this)); }
};

}  // namespace nstar::core
