// How many customers arrive from time 0 on: on average, and at the least.
#pragma once

#include <vector>

#include "model/system.hpp"

namespace nstar::core {

/// At most by how many times the memory of a chain of types widens the variance of a sum over customers; 1 with no
/// chain. Infinite unless some type can follow every type.
double types_persistence(const Arrivals& arrivals);

class Inflow {
 public:
  /// The arrivals must outlive this.
  explicit Inflow(const Arrivals& arrivals);

  [[nodiscard]] double mean_by(double time) const;

  /// Two standard deviations below the mean, for the arrivals of some span or a random part of them.
  [[nodiscard]] double fewest_of(double mean_count) const;

  /// When arrivals end, or else become too many for a double to count.
  [[nodiscard]] double horizon() const;

  /// The ends of a profile's busiest intervals, in its first pass.
  [[nodiscard]] std::vector<double> peak_ends() const;

 private:
  const Arrivals& arrivals_;
  double rate_;
  /// For a trace, the time of each arrival. For a profile, the mean count by the start of each interval, and by the
  /// end.
  std::vector<double> totals_;
  /// A count n has a variance of at most dispersion_ * n + (volume_cv_ * n)^2, and a pattern may take unevenness_ off.
  double dispersion_ = 1;
  double volume_cv_ = 0;
  double unevenness_ = 1;
};

}  // namespace nstar::core
