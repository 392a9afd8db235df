#include "optimize/scan.hpp"

#include <algorithm>
#include <cmath>

namespace nstar::search {
namespace {

/// A range is cut into this many steps, of which a first pass takes every 32nd.
constexpr Count scan_steps = 1024;
constexpr Count first_stride = 32;

double value_at_step(const Axis& axis, Count step) {
  const double value = short_value(axis, static_cast<double>(step) / scan_steps, 0.5 / scan_steps);
  if (axis.min != 0 || std::isinf(axis.knee) || value >= axis.knee) return value;
  // The steps next to 0 are too fine to matter.
  return value < axis.knee / 8 ? 0 : std::min(round_to_digits(value, 1), axis.max);
}

class Scanner {
 public:
  Scanner(Race& race, PointId start) : race_(race), best_(start) {}

  /// Tries the best point with each of these steps on one axis. Returns whether one is better.
  bool try_steps(const Space& space, std::size_t axis, const std::vector<Count>& steps) {
    std::vector<Point> points;
    for (const Count step : steps)
      points.emplace_back(race_.trial().point(best_))[axis] = value_at_step(space[axis], step);
    race_.enter(points);
    const PointId before = best_;
    for (const Point& point : points) {
      const PointId id = race_.trial().add(point);
      const auto reading = race_.read(id);
      const auto to_beat = race_.read(best_);
      if (reading && (!to_beat || reading->merit() < to_beat->merit())) best_ = id;
    }
    return best_ != before;
  }

  [[nodiscard]] PointId best() const { return best_; }

 private:
  Race& race_;
  PointId best_;
};

}  // namespace

bool is_replay(const Race& race, PointId id) {
  const auto reading = race.read(id);
  return reading && reading->exact && std::holds_alternative<Trace>(race.trial().system(id).arrivals);
}

std::vector<Point> cells_to_scan(const Space& space, const Point& point, Count customers_so_far) {
  constexpr Count most_customers = 100'000'000;
  constexpr Count cells_in_line = 33;
  std::vector<Point> cells = adjacent(space, point);
  for (std::size_t axis = 0; axis < space.size() && customers_so_far < most_customers; ++axis) {
    if (space[axis].continuous) continue;
    for (const double value : space[axis].spread(cells_in_line)) cells.emplace_back(point)[axis] = value;
  }
  return cells;
}

Refinement scan(Race& race, const Space& space, PointId start) {
  const std::vector<std::size_t> axes = continuous_axes(space);
  std::vector<Count> across;
  for (Count step = 0; step <= scan_steps; step += first_stride) across.push_back(step);
  Scanner scanner(race, start);
  for (bool moved = true; moved && !race.trial().interrupted();) {
    moved = false;
    for (const std::size_t axis : axes) {
      moved = scanner.try_steps(space, axis, across) || moved;
      for (Count stride = first_stride / 2; stride > 0; stride /= 2) {
        const double position = space[axis].position(race.trial().point(scanner.best())[axis]);
        const Count nearest = std::llround(position * scan_steps / static_cast<double>(stride)) * stride;
        moved = scanner.try_steps(space, axis, {nearest - stride, nearest, nearest + stride}) || moved;
      }
    }
  }
  const Point& best = race.trial().point(scanner.best());
  Refinement result{Refinement::Verdict::outdone, {scanner.best()}, best, best};
  if (const auto reading = race.read(scanner.best()); reading && race.rules().clears(*reading)) {
    result.verdict = Refinement::Verdict::optimal;
  }
  for (const std::size_t axis : axes) {
    result.low[axis] = space[axis].min;
    result.high[axis] = space[axis].max;
  }
  return result;
}

}  // namespace nstar::search
