// The first three moments of sums of times and counts.
#pragma once

#include "distributions/distribution.hpp"

namespace nstar::core::exact {

/// The product, with 0 times infinity as 0.
inline double weighted(double a, double b) { return a == 0 || b == 0 ? 0 : a * b; }

/// E X, E X^2 and E X^3 of a time; E X, E X (X - 1) and E X (X - 1) (X - 2) of a count. Any may be infinite.
struct Moments {
  double first = 0;
  double second = 0;
  double third = 0;

  [[nodiscard]] double time_variance() const { return std::isinf(second) ? infinity : second - first * first; }
  [[nodiscard]] double count_variance() const { return time_variance() + first; }
};

inline Moments moments_of(const Distribution& distribution) {
  const double average = mean(distribution);
  return {average, variance(distribution) + average * average, third_moment(distribution)};
}

/// Of the sum of two independent times, or counts.
inline Moments operator+(const Moments& a, const Moments& b) {
  return {a.first + b.first, a.second + 2 * weighted(a.first, b.first) + b.second,
          a.third + 3 * weighted(a.second, b.first) + 3 * weighted(a.first, b.second) + b.third};
}

/// Of the sum of a random count of independent times.
inline Moments compound(const Moments& count, const Moments& time) {
  return {count.first * time.first, count.first * time.second + weighted(count.second, time.first * time.first),
          count.first * time.third + 3 * weighted(count.second, time.first * time.second) +
              weighted(count.third, std::pow(time.first, 3))};
}

/// Of the count of Poisson arrivals in a time.
inline Moments arrivals_in(const Moments& time, double rate) {
  return {rate * time.first, rate * rate * time.second, std::pow(rate, 3) * time.third};
}

}  // namespace nstar::core::exact
