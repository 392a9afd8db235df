#include "optimize/selection/least_change.hpp"

#include <cmath>

#include "fields/keys.hpp"

namespace nstar::core::search {

PointId least_changed(Race& race, const Space& space, PointId leader) {
  Trial& trial = race.trial();
  Point best = trial.point(leader);
  const auto try_out = [&](const Point& point) {
    if (point == best || !race.could_lead(trial.add(point), race.rules().tolerance)) return false;
    best = point;
    return true;
  };
  const auto put_back = [&](Point point, std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) point[i] = space[i].todays_value().value_or(point[i]);
    return point;
  };
  try_out(put_back(best, 0, space.size()));
  // To put one field back can leave another with no effect.
  for (bool changed = true; changed;) {
    changed = false;
    for (std::size_t i = 0; i < space.size(); ++i) changed = try_out(put_back(best, i, i + 1)) || changed;
  }
  for (std::size_t i = 0; i < space.size(); ++i) {
    const std::optional<Steps>& steps = space[i].steps;
    const auto period = steps ? find_axis(space, steps->beat_path) : std::nullopt;
    if (!period || best[i] == space[i].todays_value()) continue;
    Point point = best;
    point[i] = clean_decimal(std::ceil(clean_decimal(best[i] / best[*period], 12)) * best[*period]);
    if (point[i] <= space[i].max) try_out(point);
  }
  race.enter({best});
  return trial.add(best);
}

}  // namespace nstar::core::search
