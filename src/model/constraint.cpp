#include "model/constraint.hpp"

#include <algorithm>
#include <cmath>

namespace nstar::core {

double margin(const Constraint& constraint, double precision) {
  const bool is_share = info(constraint.metric.kind).dimension == Dimension::share;
  return precision * (is_share ? std::min(constraint.limit, 1 - constraint.limit) : std::abs(constraint.limit));
}

}  // namespace nstar::core
