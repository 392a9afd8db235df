// The first three moments of sums of times and counts.
#pragma once

#include "distributions/distribution.hpp"

namespace nstar::core::exact {

/// E X, E X^2 and E X^3 of a time; E X, E X (X - 1) and E X (X - 1) (X - 2) of a count. Any may be infinite.
struct Moments {
  double first = 0;
  double second = 0;
  double third = 0;

  [[nodiscard]] double time_variance() const;
  [[nodiscard]] double count_variance() const { return time_variance() + first; }
};

Moments moments_of(const Distribution& distribution);

/// Of the sum of two independent times, or counts.
Moments operator+(const Moments& a, const Moments& b);

/// Of the sum of a random count of independent times.
Moments compound(const Moments& count, const Moments& time);

/// Of the count of Poisson arrivals in a time.
Moments arrivals_in(const Moments& time, double rate);

/// The product, with 0 times infinity as 0.
inline double weighted(double a, double b) { return a == 0 || b == 0 ? 0 : a * b; }

}  // namespace nstar::core::exact
