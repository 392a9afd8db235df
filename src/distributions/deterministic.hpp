// A time that is always the same.
#pragma once

#include "distributions/family.hpp"

namespace nstar::core {

struct Deterministic {
  double value = 0;
  bool operator==(const Deterministic&) const = default;

  static constexpr std::string_view type = "deterministic";
  static constexpr std::string_view forms = "mean; value";
  static constexpr auto fields() {
    return std::tuple{Declared(&Deterministic::value, {"value", rules::duration, "The constant time"})};
  }
  void describe(auto& map) const { map.add("mean", value); }

  double expectation() const { return value; }
  static double variance() { return 0; }
  double third_moment() const { return std::pow(value, 3); }
  Support support() const { return {value, value}; }
  Deterministic scaled(double factor) const { return {value * factor}; }
  static Deterministic with_mean(double mean) { return {mean}; }
  auto quantile_function() const {
    return [time = value](double) { return time; };
  }
};

}  // namespace nstar::core
