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
  enum class Over { interval, day, run };
  Metric metric;
  Bound bound = Bound::max;
  double limit = 0;
  /// If set, the limit is on each period alone, and is to hold in this share of the periods to come.
  std::optional<double> in_periods = {};
  /// The span of a profile over which it must hold. If none is given, `plan` takes each interval, and other commands
  /// the run.
  std::optional<Over> over = {};

  [[nodiscard]] bool is_max() const { return bound == Bound::max; }
  /// The direction in which the metric breaks the limit: 1 for upwards, -1 for downwards.
  [[nodiscard]] double sign() const { return is_max() ? 1 : -1; }
  /// How far a number or a Measured lies past the limit. It is negative inside.
  [[nodiscard]] auto excess(const auto& value) const { return sign() * (value - limit); }
  [[nodiscard]] double slack(double value) const { return sign() * (limit - value); }
  /// With the limit moved outwards by the amount. A negative amount tightens it.
  [[nodiscard]] Constraint eased(double amount) const {
    return {metric, bound, limit + sign() * amount, in_periods, over};
  }
};

/// In the order of Constraint::Over.
inline constexpr std::string_view span_names = "interval day run";
inline std::string_view name(Constraint::Over over) {
  return split_words(span_names, ' ').at(static_cast<std::size_t>(over));
}

/// Those that are over this span, where those that give none are over `usual`.
inline std::vector<Constraint> limits_over(std::span<const Constraint> constraints, Constraint::Over over,
                                           Constraint::Over usual = Constraint::Over::interval) {
  std::vector<Constraint> found;
  std::ranges::copy_if(constraints, std::back_inserter(found),
                       [&](const Constraint& one) { return one.over.value_or(usual) == over; });
  return found;
}

inline std::vector<Metric> metrics_of(std::span<const Constraint> constraints) {
  return mapped(constraints, &Constraint::metric);
}

/// The same limit in a form that is a plain average, and free of a histogram's bins: one on a percentile becomes one
/// on the share of customers within it.
inline Constraint linear_form(const Constraint& constraint) {
  const auto at_most = info(constraint.metric.kind).at_most;
  const bool is_max = constraint.is_max();
  if (!at_most || (!is_max && constraint.limit <= 0)) return constraint;
  // Percentile q is at most x if a share q is within x. It is at least x if no more than q are strictly below x.
  const double time = is_max ? constraint.limit : constraint.limit * (1 - 1e-6);
  return {constraint.metric.sibling(*at_most, time), is_max ? Constraint::Bound::min : Constraint::Bound::max,
          constraint.metric.parameter / 100, constraint.in_periods, constraint.over};
}

/// How far inside its limit a metric must be to have room to spare: precision * limit, or for a share
/// precision * min(limit, 1 - limit).
inline double margin(const Constraint& constraint, double precision) {
  const bool is_share = info(constraint.metric.kind).dimension == Dimension::share;
  return precision * (is_share ? std::min(constraint.limit, 1 - constraint.limit) : std::abs(constraint.limit));
}

/// What an excess is divided by, so that those over different limits can be compared.
inline double excess_scale(const Constraint& constraint) {
  const double whole_margin = margin(constraint, 1);
  return whole_margin > 0 ? whole_margin : 1;
}

}  // namespace nstar::core
