// A limit on a metric.
#pragma once

#include <algorithm>
#include <cmath>

#include "model/mapped.hpp"
#include "model/metric.hpp"

namespace nstar::core {

/// One bound on one metric. A `min` with a `max` makes two constraints.
struct Constraint {
  enum class Bound { max, min };
  Metric metric;
  Bound bound = Bound::max;
  double limit = 0;

  [[nodiscard]] bool is_max() const { return bound == Bound::max; }
  /// The direction in which the metric breaks the limit: 1 for upwards, -1 for downwards.
  [[nodiscard]] double sign() const { return is_max() ? 1 : -1; }
  /// How far a number or a Measured lies past the limit. It is negative inside.
  [[nodiscard]] auto excess(const auto& value) const { return sign() * (value - limit); }
  [[nodiscard]] double slack(double value) const { return sign() * (limit - value); }
  /// With the limit moved outwards by the amount. A negative amount tightens it.
  [[nodiscard]] Constraint eased(double amount) const { return {metric, bound, limit + sign() * amount}; }
};

inline std::vector<Metric> metrics_of(std::span<const Constraint> constraints) {
  return mapped(constraints, &Constraint::metric);
}

/// How far inside its limit a metric must be to have room to spare: precision * limit, or for a share
/// precision * min(limit, 1 - limit).
inline double margin(const Constraint& constraint, double precision) {
  const bool is_share = info(constraint.metric.kind).dimension == Dimension::share;
  return precision * (is_share ? std::min(constraint.limit, 1 - constraint.limit) : std::abs(constraint.limit));
}

}  // namespace nstar::core
