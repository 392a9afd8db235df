// What the order of the gaps shows that their distribution does not.
#pragma once

#include <optional>

#include "fit/sample.hpp"

namespace nstar::core::fitting {

struct Correlation {
  /// Spearman's, between a time and the next.
  double next = 0;
  /// Whether the first ten lags together rule out independence (Ljung-Box).
  bool significant = false;
};

Correlation serial_correlation(const Sample& sample);

/// Arrivals per time in each of so many equal windows. The gaps must add up to more than 0.
std::vector<double> window_rates(std::span<const double> gaps, std::size_t windows);

struct RateChange {
  double lowest = 0;
  double highest = 0;
  /// The rates are those of the hours of the day; otherwise of the eighths of the log.
  bool daily = false;
};

/// A change that is both large and more than the log's own short bursts explain. `day` is the length of one.
std::optional<RateChange> find_rate_change(std::span<const double> gaps, std::optional<double> day);

}  // namespace nstar::core::fitting
