// A limit on a metric.
#pragma once

#include "model/metric.hpp"

namespace nstar::core {

/// One bound on one metric. A `min` with a `max` makes two constraints.
struct Constraint {
  enum class Bound { max, min };
  Metric metric;
  Bound bound = Bound::max;
  double limit = 0;
};

/// How far inside its limit a metric must be to have room to spare: precision * limit, or for a share
/// precision * min(limit, 1 - limit).
double margin(const Constraint& constraint, double precision);

}  // namespace nstar::core
