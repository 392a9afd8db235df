#include "optimize/space/widening.hpp"

#include <algorithm>
#include <cmath>

#include "model/capacity.hpp"
#include "model/load.hpp"
#include "optimize/tuning.hpp"

namespace nstar::core::search {
namespace {

bool lengthens_waits(Effect effect) { return effect == Effect::delays || effect == Effect::admits; }

/// The part of the point's cost that more of the field cannot lower.
double cost_floor(const Trial& trial, PointId id, Effect effect) {
  const System& system = trial.system(id);
  const auto part = [&](MetricKind kind) { return trial.measure(id, {{kind}}).value_or(0).value; };
  // Customers who cannot leave unserved keep at least this many servers busy, and are in the system meanwhile.
  const bool all_served = !can_lose(system) && !can_abandon(system) && !is_finite_run(system) &&
                          !std::holds_alternative<Profile>(system.arrivals);
  const double servers = all_served ? offered_work(system) / best_pace(system) : 0;
  double holding = 0;
  for (const Traffic& traffic : traffic_of(system))
    holding += all_served ? traffic.cost.holding * traffic.rate * mean_service(traffic) : 0;
  const bool running_grows = effect == Effect::keeps_on || !system.policy;
  return part(MetricKind::cost_server) +
         (running_grows ? part(MetricKind::cost_running) : system.cost.running * servers) +
         (lengthens_waits(effect) ? part(MetricKind::cost_holding) : holding) +
         (effect == Effect::delays ? part(MetricKind::cost_loss) + part(MetricKind::cost_abandon) : 0);
}

}  // namespace

Prospect prospect_beyond(const Race& race, const Space& space, std::size_t axis) {
  const Axis& range = space[axis];
  if (!range.can_widen()) return Prospect::closed;
  const Effect effect = range.field.tuning.effect;
  std::optional<Reading::Rank> best;
  std::optional<Reading::Rank> best_in_lower_half;
  double floor_in_upper_half = infinity;
  double floor_at_top = infinity;
  for (const PointId id : race.ranking()) {
    const Reading::Rank rank = race.read(id).value_or(Reading{}).rank();
    const double value = race.trial().point(id)[axis];
    if (!best) best = rank;
    if (value <= (range.min + range.max) / 2) {
      if (!best_in_lower_half) best_in_lower_half = rank;
      continue;
    }
    const double floor = cost_floor(race.trial(), id, effect);
    if (value == range.max) floor_at_top = std::min(floor_at_top, floor);
    const bool waits_too_long = rank.miss > 0 && lengthens_waits(effect);
    if (!waits_too_long) floor_in_upper_half = std::min(floor_in_upper_half, floor);
  }
  // More servers or more room may yet make a setting valid.
  if (!best) return effect == Effect::serves || effect == Effect::admits ? Prospect::open : Prospect::ruled_out;

  const double tolerance = race.rules().tolerance;
  const double to_beat = best->miss > 0 ? infinity : best->cost / (1 + tolerance);
  // Only the floor of more servers is a proof, since it rests on their price. The other floors are estimates.
  if (effect == Effect::serves && std::isfinite(floor_at_top) && floor_at_top >= to_beat) return Prospect::closed;
  if (!best_in_lower_half || best->miss < tuning::smaller_miss * best_in_lower_half->miss ||
      (best->miss == 0 && best->cost * (1 + tolerance * tuning::worthwhile_move) < best_in_lower_half->cost)) {
    return Prospect::promising;
  }
  return floor_in_upper_half >= to_beat && effect != Effect::serves ? Prospect::ruled_out : Prospect::open;
}

}  // namespace nstar::core::search
