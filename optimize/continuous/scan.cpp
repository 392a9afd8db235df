// Scans of the continuous fields, for arrivals that come from a log.
#include <algorithm>
#include <cmath>

#include "fields/keys.hpp"
#include "optimize/continuous/refine.hpp"
#include "optimize/tuning.hpp"

namespace nstar::core::search {
namespace {

using tuning::scan_steps;

double value_at_step(const Axis& axis, Count step) {
  const double value = short_value(axis, static_cast<double>(step) / scan_steps, 0.5 / scan_steps);
  if (axis.min != 0 || std::isinf(axis.knee) || value >= axis.knee) return value;
  // The steps next to 0 are too fine to matter, so they are rounded to one digit, or to 0 itself.
  return value < axis.knee / 8 ? 0 : std::min(clean_decimal(value, 1), axis.max);
}

Point at_step(const Space& space, Point point, std::size_t axis, Count step) {
  point[axis] = value_at_step(space[axis], step);
  return point;
}

/// The multiple of the stride that is nearest to the point, and the one on either side.
std::vector<Point> steps_around(const Space& space, const Point& point, std::size_t axis, Count stride) {
  const Count nearest = std::llround(space[axis].position(point[axis]) * scan_steps / static_cast<double>(stride));
  const auto at = [&](Count multiple) { return at_step(space, point, axis, multiple * stride); };
  return {at(nearest - 1), at(nearest), at(nearest + 1)};
}

/// Enters the points, and returns the best of them and of `best`, by their estimates.
PointId best_after(Race& race, const std::vector<Point>& points, PointId best) {
  race.enter(points);
  for (const Point& point : points) {
    const PointId id = race.trial().add(point);
    const auto reading = race.read(id, 0);
    const auto to_beat = race.read(best, 0);
    if (reading && (!to_beat || reading->rank() < to_beat->rank())) best = id;
  }
  return best;
}

}  // namespace

bool is_replay(const Trial& trial, PointId id) {
  return !trial.fault(id) && std::holds_alternative<Trace>(trial.system(id).arrivals);
}

Refinement scan(Race& race, const Space& space, PointId start) {
  const Trial& trial = race.trial();
  const auto reading = race.read(start);
  const bool is_cheap = reading && reading->exact && trial.first_run_customers(start) <= tuning::longest_fine_log;
  const auto [widest, finest] = is_cheap ? tuning::exact_strides : tuning::noisy_strides;
  const std::vector<std::size_t> axes = continuous_axes(space);
  PointId best = start;
  for (bool moved = true; moved && !trial.interrupted();) {
    const PointId before = best;
    for (const std::size_t axis : axes) {
      std::vector<Point> across;
      for (Count step = 0; step <= scan_steps; step += widest) {
        across.push_back(at_step(space, trial.point(best), axis, step));
      }
      best = best_after(race, across, best);
      for (Count stride = widest / 2; stride >= finest; stride /= 2) {
        best = best_after(race, steps_around(space, trial.point(best), axis, stride), best);
      }
    }
    moved = best != before;
  }
  Refinement result{Refinement::Verdict::outdone, {best}, trial.point(best), trial.point(best)};
  for (const std::size_t axis : axes) {
    result.low[axis] = space[axis].min;
    result.high[axis] = space[axis].max;
  }
  return result;
}

std::vector<Point> close_values(const Space& space, const Point& point) {
  std::vector<Point> points;
  for (const std::size_t axis : continuous_axes(space)) {
    for (Count stride = tuning::noisy_strides.second; stride > 0; stride /= 2) {
      std::ranges::move(steps_around(space, point, axis, stride), std::back_inserter(points));
    }
  }
  return points;
}

std::vector<Point> cells_to_scan(const Space& space, const Point& point, Count customers_so_far) {
  std::vector<Point> cells = adjacent(space, point);
  for (std::size_t axis = 0; axis < space.size() && customers_so_far < tuning::most_scan_customers; ++axis) {
    if (space[axis].continuous) continue;
    for (const double value : space[axis].spread(tuning::values_per_coarse_axis))
      cells.emplace_back(point)[axis] = value;
  }
  return cells;
}

}  // namespace nstar::core::search
