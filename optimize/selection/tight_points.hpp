// The best value on a problem's monotone axis, such as the p of a bi-level policy that is a mixture.
#pragma once

#include <algorithm>
#include <cmath>
#include <set>

#include "optimize/selection/race.hpp"
#include "optimize/tuning.hpp"

namespace nstar::core::search {

/// A line is the points that differ only on that axis. Cost and constraints are monotone along it, so its best point
/// is an end, or makes a constraint tight. The ends are ordinary entrants of the race. This looks after the tight
/// points, which take no runs of their own.
class TightPoints {
 public:
  enum class Progress { moved, decided, stuck };

  /// It follows the space as that widens.
  TightPoints(Race& race, const Space& space, std::size_t axis)
      : race_(race), trial_(race.trial()), space_(space), axis_(axis) {}

  /// Notes the line through each point, and enters its ends. Returns whether anything was new.
  bool enter(const std::vector<Point>& points) {
    const std::size_t known = lines_.size();
    std::vector<Point> ends;
    for (Point point : points) {
      for (const double end : {space_[axis_].min, space_[axis_].max}) {
        point[axis_] = end;
        ends.push_back(trial_.problem().simplest(point, space_));
      }
      if (const PointId line = trial_.add(point); trial_.part_count(line) > 1) lines_.insert(line);
    }
    race_.count_rivals(lines_.size());
    const bool entered = race_.enter(ends);
    trial_.run(std::vector(lines_.begin(), lines_.end()), 0);
    return entered || lines_.size() > known;
  }

  /// Enters a tight point that beats the leader, or else lengthens the runs of the lines that might.
  Progress advance() {
    const auto leader = race_.leader();
    const auto best = best_tight_point(leader);
    if (best && race_.enter({trial_.problem().simplest(*best, space_)})) return Progress::moved;

    Targets targets;
    bool decided = true;
    for (const PointId line : lines_) {
      if (!may_beat(line, leader)) continue;
      decided = false;
      const Level shared = trial_.shared_level(line, leader);
      if (!race_.can_pass(shared)) continue;
      targets.emplace_back(line, shared + 1);
      if (leader) targets.emplace_back(*leader, shared + 1);
    }
    if (targets.empty()) return decided ? Progress::decided : Progress::stuck;
    trial_.run(targets);
    return Progress::moved;
  }

 private:
  /// For each constraint whose `excess` changes sign along the line, the last value at which that is at most 0.
  template <class Excess>
  [[nodiscard]] std::vector<std::pair<double, Reading>> crossings(PointId line, Excess excess) const {
    const Axis& axis = space_[axis_];
    const auto at_min = race_.read(line, last_level, axis.min);
    const auto at_max = race_.read(line, last_level, axis.max);
    std::vector<std::pair<double, Reading>> result;
    if (!at_min || !at_max) return result;
    // The bisection keeps to 5 decimals, or 10 for a solver, so that what is printed is what was measured.
    const double scale = at_min->exact ? 1e10 : 1e5;
    for (std::size_t k = 0; k < at_min->limits.size(); ++k) {
      const bool min_is_inside = excess(*at_min, k) <= 0;
      if (min_is_inside == (excess(*at_max, k) <= 0)) continue;
      auto inside = min_is_inside ? std::pair(axis.min, *at_min) : std::pair(axis.max, *at_max);
      for (double outside = min_is_inside ? axis.max : axis.min;;) {
        const double middle = std::round((inside.first + outside) / 2 * scale) / scale;
        if ((middle - inside.first) * (outside - middle) <= 0) break;
        const auto reading = race_.read(line, last_level, middle);
        if (reading && excess(*reading, k) <= 0) {
          inside = {middle, *reading};
        } else {
          outside = middle;
        }
      }
      result.push_back(inside);
    }
    return result;
  }

  /// Whether the line may hold a tight point that has its margins and beats the leader by more than the tolerance.
  [[nodiscard]] bool may_beat(PointId line, std::optional<PointId> leader) const {
    const Rules& rules = race_.rules();
    const Level shared = trial_.shared_level(line, leader);
    const auto leading = leader ? race_.read(*leader, shared) : std::nullopt;
    const auto is_cheap = [&](double value) {
      const auto cost = trial_.cost(line, shared, value);
      return cost && (!leading || rules.regret(leading->cost, *cost) > 0);
    };
    if (!is_cheap(space_[axis_].min) && !is_cheap(space_[axis_].max)) return false;
    const auto at_best = [&](const Reading& at, std::size_t k) {
      return rules.limit_risk.lower(at.limits[k].tight_excess);
    };
    return std::ranges::any_of(crossings(line, at_best), [&](const auto& crossing) {
      return !rules.lacks_margin(crossing.second) && is_cheap(crossing.first);
    });
  }

  /// Of the points that are aimed at a limit and surely feasible, the one that saves most against the leader.
  [[nodiscard]] std::optional<Point> best_tight_point(std::optional<PointId> leader) const {
    const Rules& rules = race_.rules();
    const auto over_aim = [&](const Reading& at, std::size_t k) {
      return rules.excess_over_aim(at.limits[k], at.exact);
    };
    std::optional<Point> best;
    double best_saving = -infinity;
    for (const PointId line : lines_) {
      const Level shared = trial_.shared_level(line, leader);
      const auto leading = leader ? race_.read(*leader, shared) : std::nullopt;
      const double least_gain = leading && leading->exact ? rounding_error : rules.tolerance * tuning::worthwhile_entry;
      const double to_beat = leading ? leading->cost.value * (1 - least_gain) : infinity;
      const auto cost_at = [&](double value) { return trial_.cost(line, shared, value).value_or(infinity).value; };
      if (std::min(cost_at(space_[axis_].min), cost_at(space_[axis_].max)) >= to_beat) continue;
      for (const auto& [value, reading] : crossings(line, over_aim)) {
        const double saving = (leading ? leading->cost.value : 0) - cost_at(value);
        if (!rules.clears(reading) || cost_at(value) >= to_beat || saving <= best_saving) continue;
        best_saving = saving;
        best.emplace(trial_.point(line))[axis_] = value;
      }
    }
    return best;
  }

  Race& race_;
  Trial& trial_;
  const Space& space_;
  std::size_t axis_;
  /// Each by its upper end.
  std::set<PointId> lines_;
};

}  // namespace nstar::core::search
