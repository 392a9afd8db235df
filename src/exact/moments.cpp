#include "exact/moments.hpp"

#include <cmath>

namespace nstar::core::exact {

double Moments::time_variance() const { return std::isinf(second) ? infinity : second - first * first; }

Moments moments_of(const Distribution& distribution) {
  const double average = mean(distribution);
  return {average, variance(distribution) + average * average, third_moment(distribution)};
}

Moments operator+(const Moments& a, const Moments& b) {
  return {a.first + b.first, a.second + 2 * weighted(a.first, b.first) + b.second,
          a.third + 3 * weighted(a.second, b.first) + 3 * weighted(a.first, b.second) + b.third};
}

Moments compound(const Moments& count, const Moments& time) {
  return {count.first * time.first, count.first * time.second + weighted(count.second, time.first * time.first),
          count.first * time.third + 3 * weighted(count.second, time.first * time.second) +
              weighted(count.third, std::pow(time.first, 3))};
}

Moments arrivals_in(const Moments& time, double rate) {
  return {rate * time.first, rate * rate * time.second, std::pow(rate, 3) * time.third};
}

}  // namespace nstar::core::exact
