// A heavy tail: P(X > x) = (min / x)^shape.
#pragma once

#include "distributions/family.hpp"

namespace nstar::core {

struct Pareto {
  double shape = 2;
  double min = 1;
  /// Whether the scenario gives the mean, which a new shape must then keep.
  bool given_by_mean = false;
  bool operator==(const Pareto&) const = default;

  static constexpr std::string_view type = "pareto";
  static constexpr std::string_view forms = "shape mean; shape min";
  static constexpr bool may_have_any_spread = true;
  static constexpr auto fields() {
    return std::tuple{Declared(&Pareto::shape, shared_keys::shape), Declared(&Pareto::min, shared_keys::min)};
  }
  static Pareto from_mean(double index, double mean, std::string_view path) {
    constexpr std::string_view no_mean = "a pareto of shape {1} has no finite mean; use a shape above 1";
    if (index <= 1) throw ScenarioError(invalid_parameter(std::string(path), "", no_mean, index));
    return {index, mean * (index - 1) / index, true};
  }
  static Pareto read(const auto& keys) {
    const double index = keys.number("shape");
    if (keys.has("min")) return {index, keys.number("min")};
    const double mean = keys.number("mean");
    return keys.blame("shape", [&] { return from_mean(index, mean, keys.self().path); });
  }
  void describe(auto& map) const {
    const double rounded = to_twelve_digits(expectation());
    map.add("shape", shape);
    if (!given_by_mean) map.add("min", min);
    if (given_by_mean) map.add("mean", from_mean(shape, rounded, "") == *this ? rounded : expectation());
  }
  void set(std::string_view key, double value, std::string_view path) {
    if (key == "shape" && given_by_mean) *this = from_mean(value, expectation(), path);
    (key == "shape" ? shape : min) = value;
  }
  std::optional<Fault> fault(const std::string& path) const {
    if (shape <= 1) return invalid_parameter(path, ".shape", "{} has an infinite mean; use a pareto shape above 1");
    if (min <= 0) return invalid_parameter(path, ".min", "{} is a pareto that starts at 0; use a positive min or mean");
    return {};
  }

  double expectation() const { return shape > 1 ? min * shape / (shape - 1) : infinity; }
  double variance() const { return shape > 2 ? std::pow(expectation(), 2) / (shape * (shape - 2)) : infinity; }
  double third_moment() const { return shape > 3 ? std::pow(min, 3) * shape / (shape - 3) : infinity; }
  Support support() const { return {min, infinity, shape}; }
  Pareto scaled(double factor) const { return {shape, min * factor, given_by_mean}; }
  /// cv^2 = 1 / (shape (shape - 2)).
  Pareto with_cv(double cv, std::string_view path) const {
    return from_mean(1 + std::sqrt(1 + 1 / (cv * cv)), expectation(), path);
  }
  std::pair<Pareto, double> standard() const { return {{shape, 1}, min}; }
  double log_quantile(Tail tail) const { return -tail.log_above() / shape; }
  Density density() const {
    return {{min, 0, DensityPiece::depth / shape, 2 / shape, 0, [k = shape](double y) { return std::exp(-k * y); }}};
  }
};

}  // namespace nstar::core
