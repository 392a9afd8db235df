#include "optimize/walk.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "model/load.hpp"
#include "optimize/tuning.hpp"

namespace nstar::core::search {
namespace {

/// Each field has a generous direction, in which it buys shorter waits, and a lean one. A trade moves one field each
/// way, which is how a point slides along a limit.
class Walk {
 public:
  using Rank = Reading::Rank;

  Walk(Race& race, const Space& space) : race_(race), space_(space) {
    for (std::size_t i = 0; i < space.size(); ++i) {
      if (!space[i].continuous && space[i].size() > 1) axes_.push_back(i);
    }
  }

  /// Runs the point if it is new. One that cannot run ranks last.
  Rank rank(const Point& point) {
    const auto [found, is_new] = ranks_.try_emplace(point, Rank{infinity, infinity});
    if (!is_new) return found->second;
    race_.enter({point});
    const PointId id = race_.trial().add(point);
    if (const auto reading = race_.read(id)) {
      // Costs are compared on the first run, which all points share. A longer run says more about the limits.
      const bool is_out = race_.is_rejected(id) || race_.rules().dismisses(*reading);
      found->second = {std::max(reading->rank().miss, is_out ? rounding_error : 0),
                       race_.trial().cost(id, 0).value_or(reading->cost).value};
    }
    return found->second;
  }

  /// Moves in strides that halve from this one. Returns where it ends.
  Point from(const Point& start, Count widest) {
    best_ = start;
    for (stride_ = widest; stride_ > 0; stride_ /= 2) {
      while (!race_.trial().interrupted() && (move_one() || trade())) continue;
    }
    keep_todays_values();
    return best_;
  }

  /// The best of the points that differ from this in one field.
  Point across(const Point& centre) {
    best_ = centre;
    std::vector<Point> points;
    for (const std::size_t axis : axes_) {
      for (const double value : space_[axis].spread(tuning::values_per_coarse_axis)) {
        points.emplace_back(centre)[axis] = value;
      }
    }
    race_.enter(points);
    for (const Point& point : points) offer(point);
    return best_;
  }

 private:
  static constexpr std::array<Count, 2> lean_then_generous{-1, 1};

  Rank offer(const Point& point) {
    const Rank offered = rank(point);
    if (offered < rank(best_)) best_ = point;
    return offered;
  }

  /// So many strides in the generous direction, or as far as the axis goes.
  [[nodiscard]] Point moved(Point point, std::size_t axis, Count strides) const {
    const Axis& range = space_[axis];
    const Count index = range.index(point[axis]);
    // Round values grow by a factor already. A stride over whole numbers must grow with them.
    const Count room = range.values.empty() ? index : range.size();
    const Count stride = std::clamp<Count>(room * (stride_ - 1) / tuning::strides_in_range, 1, unlimited);
    const Count way = range.field.tuning.effect == Effect::delays ? -1 : 1;
    point[axis] = range.value(std::clamp<Count>(index + way * strides * stride, 0, range.size() - 1));
    return point;
  }

  /// Whether a point that misses a limit would be better than the best, if a more generous field could mend it.
  bool is_worth_mending(const Rank& missed) { return missed.miss > 0 && missed.cost < rank(best_).cost; }

  /// Goes 1, 2, 4... strides along an axis while that does no harm, which carries it over a plateau. If it crosses a
  /// limit, it halves its way back to the limit.
  void follow(const Point& start, std::size_t axis, Count way) {
    Count near = 0;
    Count far = 1;
    const auto at = [&](Count strides) { return moved(start, axis, way * strides); };
    for (;; near = far, far *= 2) {
      if (at(far) == at(near)) return;
      const Rank before = rank(at(near));
      const Rank after = offer(at(far));
      if ((before.miss > 0) != (after.miss > 0)) break;
      const bool is_mending = way > 0 && after.miss > 0 && rank(best_).miss == 0;
      if (is_mending ? !is_worth_mending(after) : before < after) return;
    }
    const bool near_misses = rank(at(near)).miss > 0;
    while (far - near > 1 && is_worth_mending(rank(at(near_misses ? near : far)))) {
      const Count middle = (near + far) / 2;
      ((offer(at(middle)).miss > 0) == near_misses ? near : far) = middle;
    }
  }

  /// Returns whether it found a better point, as does `trade`.
  bool move_one() {
    const Point centre = best_;
    std::vector<Point> around;
    for (const std::size_t axis : axes_) {
      for (const Count way : lean_then_generous) around.push_back(moved(centre, axis, way));
    }
    race_.enter(around);
    for (const std::size_t axis : axes_) {
      for (const Count way : lean_then_generous) follow(centre, axis, way);
    }
    return best_ != centre;
  }

  bool trade() {
    const Point centre = best_;
    for (const Count way : lean_then_generous) {
      for (const std::size_t axis : axes_) {
        const Point aside = moved(centre, axis, way);
        // A move that changes nothing has nothing to trade.
        if (rank(aside) == rank(centre)) continue;
        for (const std::size_t other : axes_) {
          if (other != axis) follow(aside, other, -way);
          if (best_ != centre) return true;
        }
      }
    }
    return false;
  }

  /// Among equals the race prefers today's values, so it must have them among its entrants.
  void keep_todays_values() {
    for (const std::size_t axis : axes_) {
      Point kept = best_;
      kept[axis] = space_[axis].todays_value().value_or(kept[axis]);
      if (rank(kept) <= rank(best_)) best_ = kept;
    }
  }

  Race& race_;
  const Space& space_;
  std::vector<std::size_t> axes_;
  std::map<Point, Rank> ranks_;
  Point best_;
  Count stride_ = 1;
};

/// Today's setting, as far as the space has it, and then points that fill the space evenly however many are taken:
/// point n is at n / g, n / g^2... modulo 1, where g^(axes + 1) = g + 1.
std::vector<Point> spread_points(const Space& space, Count count) {
  std::vector<Point> points{
      mapped(space, [](const Axis& axis) { return axis.todays_value().value_or(axis.at_position(0.5)); })};
  double g = 2;
  for (int i = 0; i < 32; ++i) g = std::pow(1 + g, 1 / static_cast<double>(space.size() + 1));
  for (Count n = 0; n < count; ++n) {
    double pace = 1;
    points.push_back(mapped(space, [&](const Axis& axis) {
      pace /= g;
      return axis.at_position(std::fmod(0.5 + static_cast<double>(n) * pace, 1));
    }));
  }
  return points;
}

/// In customers' worth. An autoscaler also has work to do between customers.
double first_run_work(const Trial& trial, PointId id) {
  const auto customers = static_cast<double>(trial.first_run_customers(id));
  const double second = trial.problem().second;
  if (second == 0) return customers;
  const double seconds = customers / customer_rate(trial.system(id)) / second;
  return std::max(customers, seconds / tuning::seconds_worth_a_customer);
}

}  // namespace

Count affordable_points(Race& race, const Space& space) {
  Trial& trial = race.trial();
  double work = 1;
  for (const Point& point : spread_points(space, tuning::fewest_spread_points)) {
    const PointId id = trial.probe(point);
    if (trial.part_count(id) > 0) work = std::max(first_run_work(trial, id), 1.0);
    if (!trial.fault(id)) break;
  }
  return std::clamp<Count>(static_cast<Count>(tuning::walk_customers / work), tuning::fewest_walk_points,
                           static_cast<Count>(tuning::most_systems));
}

void walk_space(Race& race, const Space& space) {
  const Count budget = affordable_points(race, space);
  const auto can_afford_more = [&] { return std::ssize(race.entrants()) < budget && !race.trial().interrupted(); };
  std::vector<Point> starts = spread_points(space, std::max(tuning::fewest_spread_points, budget / 16));
  // Points that have run already cost nothing. They spare each search of a hold-out most of its way.
  for (PointId id = 0; id < race.trial().size(); ++id) {
    const Point& known = race.trial().point(id);
    const bool is_in_space = std::ranges::equal(space, known, &Axis::contains);
    if (is_in_space && std::ranges::find(starts, known) == starts.end()) starts.push_back(known);
  }
  race.enter(starts);
  Walk walk(race, space);
  std::ranges::stable_sort(starts, {}, [&](const Point& point) { return walk.rank(point); });
  Point best = walk.from(starts.front(), tuning::widest_stride);
  for (std::size_t next = 1; next < starts.size() && can_afford_more();) {
    // A log is rough enough to hide a better point further along a field, behind worse ones.
    Point start = walk.across(best);
    const bool is_new_start = start == best;
    if (is_new_start) start = starts[next++];
    const Point end = walk.from(start, is_new_start ? tuning::widest_stride : 1);
    if (walk.rank(end) < walk.rank(best)) best = end;
  }
}

bool walk_near(Race& race, const Space& space, const Point& start) {
  const std::size_t before = race.entrants().size();
  Walk(race, space).from(start, 1);
  return race.entrants().size() > before;
}

}  // namespace nstar::core::search
