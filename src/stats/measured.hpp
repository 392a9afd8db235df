// A simulated number that carries its own sampling error through arithmetic.
#pragma once

#include <array>
#include <cstddef>

#include "model/metric.hpp"

namespace nstar::core {

/// Replication r belongs to group r mod group_count. Groups are independent and alike, so their spread gives the error.
inline constexpr std::size_t group_count = 32;
using ByGroup = std::array<double, group_count>;

/// The kinds of event that are rare, and so large that a run which misses them is wrong by more than its spread shows:
/// long services, quiet spells, busy spells, cold starts and long retry delays, in that order.
inline constexpr std::size_t unseen_kinds = 5;

/// Arithmetic applies the delta method to each group's deviation. So the difference of two candidates that ran on
/// common random numbers is paired, and any smooth function of metrics gets the right error.
struct Measured {
  double value = 0;
  /// What each group alone would add to the value, to first order. All 0 for an exact number.
  ByGroup deviations{};
  /// For an event seen seldom or never, whose spread says little: what one more occurrence would add or take away.
  double rare_above = 0;
  double rare_below = 0;
  /// How far the value would move if the largest events of each kind, which the run may have missed, had come. On
  /// common random numbers two candidates miss the same ones, so these keep their sign and cancel in a difference.
  std::array<double, unseen_kinds> unseen{};
  /// An error that no longer run would remove: the width of a histogram bin.
  double resolution = 0;
  /// The degrees of freedom of the error: one less than the groups that it rests on.
  int freedom = group_count - 1;
  /// Bends the bounds: an error e moves the value by (exp(skew * e) - 1) / skew. With 1 / value, that is the log scale.
  double skew = 0;

  Measured() = default;
  Measured(double exact) : value(exact) {}  // NOLINT(google-explicit-constructor): constants mix into formulas
};

/// The mean of one observation from each of the first `count` groups. One alone has no error.
Measured mean_of_groups(const ByGroup& observations, std::size_t count = group_count);

/// The factor on the deviations of fewer groups that makes standard_error right for them.
double deviation_scale(std::size_t count);

Measured operator+(const Measured& a, const Measured& b);
Measured operator-(const Measured& a, const Measured& b);
Measured operator-(const Measured& a);
Measured operator*(const Measured& a, const Measured& b);
Measured operator/(const Measured& a, const Measured& b);
Measured sqrt(const Measured& a);

double standard_error(const Measured& measured);

/// By how much unseen events could raise the value, or with a `direction` of -1 lower it. Student's t copes with a gap
/// of one standard error, so only the rest counts, and the intervals of ordinary systems stay as they are.
double unseen_allowance(const Measured& measured, double direction);

/// The value that Student's t exceeds with this probability.
double students_t_above(double probability, int freedom);

/// One-sided bounds at one level of risk. Construct it once for many bounds: it takes a quantile of Student's t.
class Risk {
 public:
  /// Each bound is wrong with at most this probability.
  explicit Risk(double probability);
  [[nodiscard]] double upper(const Measured& measured) const;
  [[nodiscard]] double lower(const Measured& measured) const;

 private:
  /// How far the sampling error may move the value in this direction, which is 1 or -1.
  [[nodiscard]] double reach(const Measured& measured, double direction) const;

  double probability_;
  double rare_events_;
  /// Student's t for the degrees of freedom that were last asked for.
  mutable int freedom_ = -1;
  mutable double standard_errors_ = 0;
};

/// The two-sided interval.
Estimate interval(const Measured& measured, double confidence);

/// The same, cut to the values that the metric can take.
Estimate interval(const Measured& measured, double confidence, const Metric& metric);

}  // namespace nstar::core
