// Every time between two bounds is as likely as any other.
#pragma once

#include "distributions/family.hpp"

namespace nstar::core {

struct Uniform {
  double min = 0;
  double max = 1;
  bool operator==(const Uniform&) const = default;

  static constexpr std::string_view type = "uniform";
  static constexpr std::string_view forms = "min max";
  static constexpr auto fields() {
    return std::tuple{Declared(&Uniform::min, shared_keys::min), Declared(&Uniform::max, shared_keys::max)};
  }
  std::optional<Fault> fault(const std::string& path) const {
    if (min > max) return invalid_parameter(path, ".min", "{}.min ({}) is above max ({}); swap them", min, max);
    return {};
  }

  double expectation() const { return (min + max) / 2; }
  double variance() const { return std::pow(max - min, 2) / 12; }
  double third_moment() const { return third_moment_if_symmetric(*this); }
  Support support() const { return {min, max}; }
  Uniform scaled(double factor) const { return {min * factor, max * factor}; }
  Uniform moved(const auto& move) const { return {move(min), move(max)}; }
  Density density() const { return {straight_density(min, max, 1, 1)}; }
  auto quantile_function() const {
    return [least = min, range = max - min](double u) { return least + range * u; };
  }
};

}  // namespace nstar::core
