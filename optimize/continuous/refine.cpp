#include "optimize/continuous/refine.hpp"

#include <algorithm>
#include <cmath>

#include "optimize/continuous/minimize.hpp"
#include "optimize/continuous/surface.hpp"
#include "optimize/tuning.hpp"

namespace nstar::core::search {
namespace {

/// Costs are divided by this, since the minimiser wants numbers of order 1.
double cost_unit(const Reading& reading) { return reading.cost.value > 0 ? reading.cost.value : 1; }

/// For the minimiser: each of the reading's limits becomes a constraint by way of `excess`.
std::optional<Evaluation> evaluation(double objective, const Reading& reading, const auto& excess) {
  return Evaluation{objective, mapped(reading.limits, excess)};
}

class SurfaceSearch {
 public:
  SurfaceSearch(const Race& race, const Space& space, PointId start, Level level)
      : race_(race), space_(space), steps_(axes_.size(), tuning::first_step), narrowed_(axes_.size()), level_(level) {
    result_.path.push_back(start);
  }

  Refinement run() {
    for (int step = 0; step < tuning::most_surface_steps && !trial_.interrupted(); ++step) {
      race_.show_leader();
      if (!improve()) break;
    }
    return result_;
  }

 private:
  [[nodiscard]] PointId centre() const { return result_.answer(); }
  [[nodiscard]] double position(std::size_t i) const {
    return space_[axes_[i]].position(trial_.point(centre())[axes_[i]]);
  }

  /// The centre moved by the offsets, with values that are rounded by at most this share of a step.
  [[nodiscard]] Point moved(const Offsets& offsets, double rounding) const {
    Point point = trial_.point(centre());
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      if (offsets[i] == 0) continue;
      point[axes_[i]] = short_value(space_[axes_[i]], position(i) + offsets[i], rounding * steps_[i]);
    }
    return point;
  }

  /// A step to either side. Near the end of a range, where one arm would be too short to show a slope, both go inwards.
  [[nodiscard]] Arms arms() const {
    Arms result;
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      const double step = steps_[i];
      const double below = std::min(step, position(i));
      const double above = std::min(step, 1 - position(i));
      if (below < step / 4) {
        result.push_back({step, step / 2});
      } else if (above < step / 4) {
        result.push_back({-step, -step / 2});
      } else {
        result.push_back({-below, above});
      }
    }
    return result;
  }

  bool narrow(std::size_t i) {
    if (steps_[i] < tuning::narrowest_step) return false;
    steps_[i] /= 2;
    narrowed_[i] = true;
    return true;
  }

  /// The last surface about the present centre, if that is so near that its shape still holds.
  [[nodiscard]] std::optional<Surface> moved_surface() const {
    if (!shape_ || shape_->level != arms_level_ || shape_->arms != arms()) return {};
    Offsets shift;
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      shift.push_back(position(i) - shape_->positions[i]);
      if (std::abs(shift[i]) > tuning::kept_shape * steps_[i]) return {};
    }
    trial_.run({centre()}, level_);
    const auto height = race_.read(centre(), level_);
    if (!height || height->exact) return {};
    return shape_->surface.about(shift, *height);
  }

  /// Measures the stencil. Where part of it is unstable or invalid, narrows it until it fits.
  std::optional<Surface> measure() {
    if (auto surface = moved_surface()) return surface;
    for (;;) {
      const std::vector<Offsets> points = stencil(arms());
      const auto ids = mapped(points, [&](const Offsets& offsets) { return trial_.add(moved(offsets, 0)); });
      trial_.run(ids, arms_level_);
      std::vector<Reading> readings;
      for (const PointId id : ids) {
        const auto reading = race_.read(id, arms_level_);
        if (!reading) break;
        readings.push_back(*reading);
      }
      if (readings.size() == ids.size()) {
        trial_.run({centre()}, level_);
        const auto height = race_.read(centre(), level_);
        if (!height) return {};
        shape_ = {Surface(arms(), std::move(readings), *height), {}, arms(), arms_level_};
        for (std::size_t i = 0; i < axes_.size(); ++i) shape_->positions.push_back(position(i));
        return shape_->surface;
      }
      bool narrower = false;
      for (std::size_t i = 0; i < axes_.size(); ++i) {
        if (points[readings.size()][i] != 0) narrower = narrow(i) || narrower;
      }
      if (!narrower || trial_.interrupted()) return {};
    }
  }

  /// Minimises a function of the prediction over the stencil's box, which is stretched to a range's end nearby.
  [[nodiscard]] std::optional<Minimum> solve(const Surface& surface, const auto& function) const {
    Minimization problem{function, surface.corner(-1), surface.corner(1)};
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      if (problem.lower[i] == 0) problem.lower[i] = -position(i);
      if (problem.upper[i] == 0) problem.upper[i] = 1 - position(i);
    }
    std::vector<Offsets> starts = stencil(arms());
    starts.resize(1 + 2 * axes_.size());
    return minimize(problem, starts);
  }

  /// Where the next centre should be: the cheapest point that is aimed safely inside the limits, for a run that is
  /// longer by so many levels.
  [[nodiscard]] std::optional<Minimum> predicted_best(const Surface& surface, Level levels = 0) const {
    return solve(surface, [&](const Offsets& offsets) {
      const Reading reading = surface.at(offsets);
      return evaluation(reading.cost.value / cost_unit(surface.centre()), reading,
                        [&](const Standing& limit) { return rules_.excess_over_aim(limit, reading.exact, levels); });
    });
  }

  /// Of the points that may have their margins, the one that may beat `cost`, or else the centre, by the most. Its
  /// objective is below 0 if that is by more than the tolerance. It has a violation if there is no such point.
  [[nodiscard]] std::optional<Minimum> strongest_rival(const Surface& surface,
                                                       const std::optional<Measured>& cost) const {
    const Measured& own = surface.centre().cost;
    return solve(surface, [&](const Offsets& offsets) {
      const Reading reading = surface.at(offsets);
      const double regret = cost ? rules_.regret(*cost, reading.cost)
                                 : -rules_.cost_risk.lower(surface.change(offsets).cost) - rules_.tolerance * own.value;
      return evaluation(-regret / cost_unit(surface.centre()), reading,
                        [&](const Standing& limit) { return rules_.limit_risk.lower(limit.tight_excess); });
    });
  }

  /// Whether the point lies on a side of the box, on axis i, beyond which the range goes on.
  [[nodiscard]] bool at_open_side(const Minimum& point, std::size_t i) const {
    const double reached = position(i) + point.x[i];
    // The minimiser may stop a little short of a side.
    return std::abs(point.x[i]) > 0.98 * steps_[i] && reached > 1e-9 && reached < 1 - 1e-9;
  }

  /// Whether the surface surely bends so much along the axis that a parabola may miss by a part of the tolerance.
  [[nodiscard]] bool is_too_wide(const Surface& surface, std::size_t i) const {
    Offsets offsets(axes_.size(), 0.0);
    offsets[i] = steps_[i];
    const Reading ahead = surface.change(offsets);
    offsets[i] = -steps_[i];
    const Reading behind = surface.change(offsets);
    const auto bend = [&](const Measured& a, const Measured& b) {
      const Measured mean = (a + b) * 0.5;
      return std::max(rules_.limit_risk.lower(mean), -rules_.limit_risk.upper(mean));
    };
    const double most_bend = std::max(tuning::most_bend * rules_.tolerance, 1e-6) * cost_unit(surface.centre());
    if (bend(ahead.cost, behind.cost) > most_bend) return true;
    // A constraint's bend matters if its limit lies within the step, and the bend is large beside slope and margin.
    for (std::size_t k = 0; k < ahead.limits.size(); ++k) {
      const Standing& here = surface.centre().limits[k];
      const double slope = std::abs(ahead.limits[k].excess.value - behind.limits[k].excess.value) / 2;
      const double curve = bend(ahead.limits[k].excess, behind.limits[k].excess);
      if (std::abs(here.excess.value) < slope + curve && curve > std::max(slope / 4, 4 * here.margin())) return true;
    }
    return false;
  }

  /// Returns whether it changed a step. A box is too narrow if the cost may go on falling beyond it.
  bool resize(const Surface& surface, const Minimum& rival) {
    bool changed = false;
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      const bool may_fall =
          rival.violation == 0 && at_open_side(rival, i) && rival.objective < tuning::flat_enough * rules_.tolerance;
      if (is_too_wide(surface, i)) {
        changed = narrow(i) || changed;
      } else if (may_fall && rival.objective >= 0 && !narrowed_[i] && steps_[i] < tuning::widest_step) {
        steps_[i] *= 2;
        changed = true;
      }
    }
    return changed;
  }

  /// Where the centre fares much as the leader does, its limits are better known from the leader's long run and their
  /// paired difference than from its own short run.
  [[nodiscard]] Surface anchored(const Surface& surface, const Reading& leading) const {
    const auto longest = race_.read(leader_.value_or(centre()));
    Reading height = surface.centre();
    for (std::size_t k = 0; longest && k < height.limits.size(); ++k) {
      Measured& own = height.limits[k].tight_excess;
      const Measured other = longest->limits[k].tight_excess + (own - leading.limits[k].tight_excess);
      if (other.value - rules_.limit_risk.lower(other) < own.value - rules_.limit_risk.lower(own)) own = other;
    }
    return surface.about(Offsets(axes_.size(), 0.0), height);
  }

  /// Whether the race has a leader elsewhere that nothing in the box beats by more than the tolerance.
  [[nodiscard]] bool is_outdone(const Surface& surface) const {
    if (!leader_ || *leader_ == centre() || result_.covers(trial_.point(*leader_))) return false;
    trial_.run({*leader_}, level_);
    const auto leading = race_.read(*leader_, level_);
    const auto rival = leading ? strongest_rival(anchored(surface, *leading), leading->cost) : std::nullopt;
    return rival && rival->objective >= 0;
  }

  [[nodiscard]] Refinement::Verdict verdict(const Surface& surface, const Minimum& rival, bool moves_on) const {
    const bool harmless = rival.violation > 0 || rival.objective >= 0;
    if (harmless && rules_.clears(surface.centre()) && !race_.is_rejected(centre())) {
      return Refinement::Verdict::optimal;
    }
    if (!moves_on && (rival.violation > 0 || is_outdone(surface))) return Refinement::Verdict::outdone;
    return Refinement::Verdict::undecided;
  }

  /// Whether the target lies beyond the box, and is surely better than the centre.
  [[nodiscard]] bool leaves_box(const Surface& surface, const Minimum& target) const {
    bool beyond = false;
    for (std::size_t i = 0; i < axes_.size(); ++i) beyond = beyond || at_open_side(target, i);
    if (!beyond) return false;
    const Reading change = surface.change(target.x);
    for (std::size_t k = 0; k < change.limits.size(); ++k) {
      const bool is_short = !rules_.clears(surface.centre().limits[k]);
      if (is_short && rules_.limit_risk.upper(change.limits[k].excess) < 0) return true;
    }
    return target.violation == 0 && rules_.limit_risk.upper(change.cost) < 0;
  }

  /// Whether the prediction at the point suffers from the short runs of the arms, and not only from the centre's.
  [[nodiscard]] bool has_noisy_shape(const Surface& surface, const Minimum& point) const {
    const Reading change = surface.change(point.x);
    for (std::size_t k = 0; k < change.limits.size(); ++k) {
      const Measured& height = surface.centre().limits[k].excess;
      const Measured& rise = change.limits[k].excess;
      const bool is_near = rules_.limit_risk.upper(surface.centre().limits[k].tight_excess + rise) > 0;
      if (is_near && standard_error(rise) > standard_error(height)) return true;
    }
    const double half_width = rules_.cost_risk.upper(change.cost) - change.cost.value;
    return half_width > rules_.tolerance * tuning::shape_noise * cost_unit(surface.centre());
  }

  /// Returns whether a run could grow. The arms go two levels at a time, to catch up, but never past the centre.
  bool lengthen(bool arms_too) {
    const bool centre_grows = race_.can_pass(level_) && trial_.level(centre()) != last_level;
    const bool arms_grow = arms_too && race_.can_pass(arms_level_) && (centre_grows || arms_level_ < level_);
    if (centre_grows) ++level_;
    if (arms_grow) arms_level_ = std::min(arms_level_ + 2, level_);
    return centre_grows || arms_grow;
  }

  /// Whether the centre may as well run on as move to this point and start afresh.
  [[nodiscard]] bool is_as_good(const Surface& surface, const Minimum& aimed, Level levels) const {
    const Reading& here = surface.centre();
    const auto is_inside = [&](const Standing& limit) {
      return rules_.excess_over_aim(limit, false, levels) <= standard_error(limit.excess) / 2;
    };
    return !race_.is_rejected(centre()) && std::ranges::all_of(here.limits, is_inside) &&
           -surface.change(aimed.x).cost.value <= tuning::worthwhile_move * rules_.tolerance * cost_unit(here);
  }

  /// One step. Returns whether to go on.
  bool improve() {
    const auto surface = measure();
    const auto target = surface ? predicted_best(*surface) : std::nullopt;
    const auto rival = surface ? strongest_rival(*surface, {}) : std::nullopt;
    if (!surface || !target || !rival) return false;
    result_.low = moved(surface->corner(-1), 0);
    result_.high = moved(surface->corner(1), 0);

    const bool moves_on = leaves_box(*surface, *target);
    if (!moves_on && resize(*surface, *rival)) return true;
    result_.verdict = verdict(*surface, *rival, moves_on);
    if (result_.verdict != Refinement::Verdict::undecided) return false;

    const bool is_noisy = has_noisy_shape(*surface, *rival) || has_noisy_shape(*surface, *target);
    const Level measured_at = level_;
    const bool lengthened = !moves_on && lengthen(is_noisy);
    // Each move starts the centre's run afresh, so a level that could decide nothing is left out.
    if (lengthened && -rival->objective > tuning::far_from_decided * rules_.tolerance) lengthen(false);
    if (!moves_on && !lengthened && !surface->centre().exact) {
      if (++final_moves_ > tuning::most_final_moves) return false;
      if (final_moves_ > 1 && rules_.clears(surface->centre())) return false;
    }
    const Minimum aimed =
        level_ > measured_at ? predicted_best(*surface, level_ - measured_at).value_or(*target) : *target;
    if (level_ > measured_at && is_as_good(*surface, aimed, level_ - measured_at)) return true;
    const PointId next = trial_.add(moved(aimed.x, surface->centre().exact ? 0 : 1e-4));
    if (next == centre()) return lengthened;
    result_.path.push_back(next);
    return true;
  }

  const Race& race_;
  Trial& trial_ = race_.trial();
  const Rules& rules_ = race_.rules();
  const Space& space_;
  std::vector<std::size_t> axes_ = continuous_axes(space_);
  std::vector<double> steps_;
  std::vector<bool> narrowed_;
  /// A tight constraint needs a long run at the centre, but its slope is known from a far shorter one.
  Level level_;
  Level arms_level_ = 0;
  /// The last stencil that was measured.
  struct Shape {
    Surface surface;
    std::vector<double> positions;
    Arms arms;
    Level level = 0;
  };
  std::optional<Shape> shape_;
  std::optional<PointId> leader_ = race_.leader();
  int final_moves_ = 0;
  Refinement result_;
};

}  // namespace

PointId descend(const Race& race, const Space& space, PointId start) {
  Trial& trial = race.trial();
  const auto first = race.read(start, 0);
  // Under `run.customers` the first level is the whole run, too long to evaluate point by point.
  if (!first || (trial.is_one_level(start) && !first->exact)) return start;
  const std::vector<std::size_t> axes = continuous_axes(space);
  const Point origin = trial.point(start);
  const auto origin_positions = mapped(axes, [&](std::size_t axis) { return space[axis].position(origin[axis]); });
  const auto probe = [&](const std::vector<double>& positions) {
    Point point = origin;
    for (std::size_t i = 0; i < axes.size(); ++i) {
      if (positions[i] == origin_positions[i]) continue;
      point[axes[i]] = short_value(space[axes[i]], positions[i], first->exact ? 1e-11 : 1e-4);
    }
    return trial.probe(point);
  };
  const auto evaluate = [&](const std::vector<double>& positions) -> std::optional<Evaluation> {
    const auto reading = race.read(probe(positions), 0);
    if (!reading) return {};
    return evaluation(reading->cost.value / cost_unit(*first), *reading, [&](const Standing& limit) {
      return first->exact ? race.rules().excess_over_aim(limit, true) : limit.excess.value + limit.margin() / 2;
    });
  };
  Minimization problem{evaluate, std::vector(axes.size(), 0.0), std::vector(axes.size(), 1.0), tuning::first_step};
  // A solver's descent is the answer. A simulated one only has to end well inside the first stencil.
  const int size = static_cast<int>(axes.size());
  if (!first->exact) problem.last_step = tuning::first_step / 8;
  problem.max_evaluations = first->exact ? tuning::solutions_per_axis * size : tuning::probes_in_descent(size);
  const auto minimum = minimize(problem, {origin_positions});
  return minimum ? probe(minimum->x) : start;
}

bool Refinement::covers(const Point& point) const {
  for (std::size_t i = 0; i < low.size(); ++i) {
    if (point[i] < low[i] || point[i] > high[i]) return false;
  }
  return !low.empty();
}

Refinement refine_by_surfaces(const Race& race, const Space& space, PointId start, Level level) {
  return SurfaceSearch(race, space, start, level).run();
}

}  // namespace nstar::core::search
