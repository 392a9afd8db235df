#include "optimize/coin.hpp"

#include <algorithm>
#include <cmath>

namespace nstar::core::search {

Point Coin::plainest(Point point) const {
  const auto first = find_axis(space_, "policy.N1");
  const auto second = find_axis(space_, "policy.N2");
  if (!first || !second) return point;
  if (point[axis_] == 1 && space_[*second].contains(point[*first])) point[*second] = point[*first];
  if (point[axis_] == 0 && space_[*first].contains(point[*second])) point[*first] = point[*second];
  if (point[*first] == point[*second]) point[axis_] = space_[axis_].max;
  return point;
}

bool Coin::enter(const std::vector<Point>& points) {
  Trial& trial = race_.trial();
  const std::size_t known = pairs_.size();
  std::vector<Point> ends;
  for (Point point : points) {
    for (const double p : {space_[axis_].min, space_[axis_].max}) {
      point[axis_] = p;
      ends.push_back(plainest(point));
    }
    if (const PointId pair = trial.add(point); trial.is_mixed(pair)) pairs_.insert(pair);
  }
  race_.count_rivals(pairs_.size());
  const bool entered = race_.enter(ends);
  trial.run(std::vector(pairs_.begin(), pairs_.end()), 0);
  return entered || pairs_.size() > known;
}

template <class Side>
std::vector<std::pair<double, Reading>> Coin::crossings(PointId pair, Side side) const {
  const Axis& axis = space_[axis_];
  const auto at_min = race_.read(pair, last_level, axis.min);
  const auto at_max = race_.read(pair, last_level, axis.max);
  std::vector<std::pair<double, Reading>> result;
  if (!at_min || !at_max) return result;
  const double scale = at_min->exact ? 1e10 : 1e5;
  for (std::size_t k = 0; k < at_min->limits.size(); ++k) {
    const bool min_is_inside = side(*at_min, k) <= 0;
    if (min_is_inside == (side(*at_max, k) <= 0)) continue;
    auto inside = min_is_inside ? std::pair(axis.min, *at_min) : std::pair(axis.max, *at_max);
    for (double outside = min_is_inside ? axis.max : axis.min;;) {
      const double middle = std::round((inside.first + outside) / 2 * scale) / scale;
      if ((middle - inside.first) * (outside - middle) <= 0) break;
      const auto reading = race_.read(pair, last_level, middle);
      if (reading && side(*reading, k) <= 0) {
        inside = {middle, *reading};
      } else {
        outside = middle;
      }
    }
    result.push_back(inside);
  }
  return result;
}

bool Coin::may_beat(PointId pair, std::optional<PointId> leader) const {
  const Rules& rules = race_.rules();
  const Trial& trial = race_.trial();
  const Level shared = leader ? std::min(trial.level(pair), trial.level(*leader)) : last_level;
  const auto leading = leader ? race_.read(*leader, shared) : std::nullopt;
  const auto is_cheap = [&](double p) {
    const auto cost = trial.measure(pair, {MetricKind::cost_rate}, shared, p);
    return cost && (!leading || rules.regret(leading->cost, *cost) > 0);
  };
  if (!is_cheap(space_[axis_].min) && !is_cheap(space_[axis_].max)) return false;
  const auto hopeful = [&](const Reading& at, std::size_t k) { return rules.limit_risk.lower(at.limits[k].spare); };
  return std::ranges::any_of(crossings(pair, hopeful), [&](const auto& crossing) {
    return !rules.lacks_margin(crossing.second) && is_cheap(crossing.first);
  });
}

std::optional<std::pair<double, Point>> Coin::tight_point(PointId pair, std::optional<PointId> leader) const {
  const Rules& rules = race_.rules();
  const Trial& trial = race_.trial();
  const Level shared = leader ? std::min(trial.level(pair), trial.level(*leader)) : last_level;
  const auto leading = leader ? race_.read(*leader, shared) : std::nullopt;
  // A gain that is small beside the tolerance is not worth a new entrant.
  const double bar = leading ? leading->cost.value * (1 - (leading->exact ? 1e-12 : rules.tolerance / 8)) : infinity;
  const auto cost_at = [&](double p) {
    return trial.measure(pair, {MetricKind::cost_rate}, shared, p).value_or(infinity).value;
  };
  if (std::min(cost_at(space_[axis_].min), cost_at(space_[axis_].max)) >= bar) return {};

  std::optional<std::pair<double, Point>> best;
  const auto aimed = [&](const Reading& at, std::size_t k) { return rules.aim(at.limits[k], at.exact); };
  for (const auto& [p, reading] : crossings(pair, aimed)) {
    if (!rules.clears(reading) || cost_at(p) >= bar) continue;
    const double saving = (leading ? leading->cost.value : 0) - cost_at(p);
    if (best && saving <= best->first) continue;
    best = {saving, trial.point(pair)};
    best->second[axis_] = p;
  }
  return best;
}

Coin::Progress Coin::advance() {
  Trial& trial = race_.trial();
  const auto leader = race_.leader();
  std::optional<std::pair<double, Point>> best;
  for (const PointId pair : pairs_) {
    const auto tight = tight_point(pair, leader);
    if (tight && (!best || tight->first > best->first)) best = tight;
  }
  if (best && race_.enter({plainest(best->second)})) return Progress::moved;

  std::vector<std::pair<PointId, Level>> targets;
  bool decided = true;
  for (const PointId pair : pairs_) {
    if (!may_beat(pair, leader)) continue;
    decided = false;
    const Level shared = std::min(trial.level(pair), leader ? trial.level(*leader) : last_level);
    if (!race_.can_pass(shared)) continue;
    targets.emplace_back(pair, shared + 1);
    if (leader) targets.emplace_back(*leader, shared + 1);
  }
  if (targets.empty()) return decided ? Progress::decided : Progress::stuck;
  trial.run(targets);
  return Progress::moved;
}

}  // namespace nstar::core::search
