#include "model/constraint.hpp"

#include <algorithm>
#include <cmath>

namespace nstar::core {

std::vector<Metric> metrics_of(std::span<const Constraint> constraints) {
  std::vector<Metric> metrics(constraints.size());
  std::ranges::transform(constraints, metrics.begin(), &Constraint::metric);
  return metrics;
}

double margin(const Constraint& constraint, double precision) {
  const bool is_share = info(constraint.metric.kind).dimension == Dimension::share;
  return precision * (is_share ? std::min(constraint.limit, 1 - constraint.limit) : std::abs(constraint.limit));
}

}  // namespace nstar::core
