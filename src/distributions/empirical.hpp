// Times drawn from data. They may come from a file, so input/ reads this family and model/ describes it.
#pragma once

#include "distributions/family.hpp"
#include "fields/data_source.hpp"

namespace nstar::core {

/// Draws `scale` times one of the values, each as likely as any other.
struct Empirical {
  Column sorted_values = {};
  double scale = 1;
  DataSource source;
  bool operator==(const Empirical&) const = default;

  static constexpr std::string_view type = "empirical";
  static constexpr std::string_view forms = "values; file";
  static constexpr std::string_view optional_keys = "column start end time_column factor";
  static constexpr bool may_have_any_spread = true;
  static constexpr auto fields() { return std::tuple{}; }

  double size() const { return static_cast<double>(sorted_values->size()); }
  double sum(const auto& term) const {
    double total = 0;
    for (const double value : *sorted_values) total += term(value);
    return total;
  }
  double expectation() const { return scale * (sum(std::identity()) / size()); }
  double variance() const {
    const double centre = sum(std::identity()) / size();
    return scale * scale * sum([&](double x) { return (x - centre) * (x - centre); }) / size();
  }
  double third_moment() const {
    return std::pow(scale, 3) * sum([](double x) { return x * x * x; }) / size();
  }
  double zero_share() const {
    return sum([](double x) { return x == 0 ? 1 : 0; }) / size();
  }
  bool is_constant() const { return sorted_values->front() == sorted_values->back(); }
  Support support() const { return {scale * sorted_values->front(), scale * sorted_values->back()}; }
  Empirical scaled(double factor) const { return {sorted_values, scale * factor, source}; }

  /// u n rounds to less than n, as u is at most 1 - 2^-53.
  auto quantile_function() const {
    return [kept_alive = sorted_values, values = sorted_values->data(), n = size(), factor = scale](double u) {
      return factor * values[static_cast<std::ptrdiff_t>(u * n)];
    };
  }

  std::vector<WeightedTime> atoms() const {
    std::vector<WeightedTime> list;
    for (const double value : *sorted_values) {
      if (list.empty() || list.back().time != value * scale) list.push_back({value * scale, 0});
      ++list.back().weight;
    }
    return list;
  }
};

}  // namespace nstar::core
