#include "optimize/ranges.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "model/field_table.hpp"
#include "model/fields.hpp"
#include "model/load.hpp"
#include "model/triggers.hpp"

namespace nstar::core::search {
namespace {

/// What more of a field buys, and so what must hold it back.
enum class Effect {
  delays,     // fewer start-ups and less running, for longer waits
  keeps_on,   // shorter waits and fewer start-ups, for more running
  serves,     // shorter waits, for the price of servers
  admits,     // fewer losses, for longer waits
  unbounded,  // no automatic range
};

constexpr std::array<std::string_view, 7> default_paths{
    "policy.N", "policy.N1", "policy.N2", "policy.T", "policy.D", "policy.oldest_wait", "policy.idle_timeout"};

Effect effect_of(std::string_view path) {
  if (path == "servers") return Effect::serves;
  if (path == "waiting_room") return Effect::admits;
  if (path == "policy.idle_timeout" || path == "policy.min_servers") return Effect::keeps_on;
  const bool delays =
      std::ranges::count(default_paths, path) > 0 || path == "policy.poll" || path == "policy.per_server";
  return delays ? Effect::delays : Effect::unbounded;
}

bool is_threshold(std::string_view path) { return path.starts_with("policy.N"); }

bool searches(const Scenario& scenario, std::string_view prefix) {
  return std::ranges::any_of(scenario.search, [&](const SearchField& field) { return field.path.starts_with(prefix); });
}

std::vector<SearchField> searched_fields(const Scenario& scenario) {
  if (!scenario.search.empty()) return scenario.search;
  std::vector<SearchField> fields;
  if (!scenario.system.policy) {
    fields.emplace_back().path = "servers";
    return fields;
  }
  const Policy& policy = *scenario.system.policy;
  const std::array given{policy.n.has_value(),           policy.bilevel.has_value(), policy.bilevel.has_value(),
                         policy.t.has_value(),           policy.d.has_value(),       policy.oldest_wait.has_value(),
                         policy.idle_timeout.has_value()};
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (given.at(i)) fields.emplace_back().path = default_paths.at(i);
  }
  if (fields.empty()) {
    refuse("policy",
           "there is nothing to search: the policy gives none of N, N1, N2, T, D, oldest_wait and idle_timeout; give "
           "one, or name the fields under `search`, such as `policy.N: auto`");
  }
  return fields;
}

/// Whether the constraint could be broken by more servers, or by keeping them on for longer.
bool limits_capacity(const Constraint& constraint) {
  const MetricInfo& metric = info(constraint.metric.kind);
  const bool is_max = constraint.bound == Constraint::Bound::max;
  return metric.kind == MetricKind::utilization ? !is_max : metric.kind == MetricKind::on_fraction && is_max;
}

/// The highest threshold worth trying, if the station's capacity is fixed. One above that never fires, which is a
/// setting of its own if another trigger can; all higher ones are the same as that.
std::optional<double> highest_threshold(const Scenario& scenario) {
  const System& system = scenario.system;
  if (system.retrial || system.servers == unlimited || system.waiting_room == unlimited) return {};
  if (searches(scenario, "servers") || searches(scenario, "waiting_room")) return {};
  const Policy policy = system.policy.value_or(Policy{});
  const bool has_other_trigger = policy.t || policy.d || policy.oldest_wait;
  return static_cast<double>(system.servers + system.waiting_room + (has_other_trigger ? 1 : 0));
}

/// Whether a warm minimum leaves the field with no effect, whatever the other searched fields are.
bool is_always_idle(const Scenario& scenario, const std::string& path) {
  if (searches(scenario, "policy.min_servers")) return false;
  System system = scenario.system;
  if (searches(scenario, "servers")) system.servers = unlimited;
  return is_idle_field(system, path);
}

void require_restraint(const Scenario& scenario, const std::string& path) {
  const System& system = scenario.system;
  const Cost& cost = system.cost;
  const bool waiting_costs = cost.holding > 0 || (cost.abandon > 0 && system.patience) || !scenario.constraints.empty();
  const bool capacity_is_limited = std::ranges::any_of(scenario.constraints, limits_capacity);
  std::string_view cure;
  switch (effect_of(path)) {
    case Effect::delays:
      if (waiting_costs || (cost.loss > 0 && can_lose(system))) return;
      if (is_threshold(path) && highest_threshold(scenario)) return;
      [[fallthrough]];
    case Effect::admits:
      if (waiting_costs) return;
      cure = "waiting costs nothing; give `cost.holding`, or a constraint such as `mean_wait: {max: ...}`";
      break;
    case Effect::keeps_on:
      if (cost.running > 0 || capacity_is_limited) return;
      cure = "a server that stays on costs nothing; give `cost.running`";
      break;
    case Effect::serves:
      if (cost.server > 0 || cost.running > 0 || capacity_is_limited) return;
      cure = "servers have no price; give `cost.server` or `cost.running`";
      break;
    case Effect::unbounded:
      refuse("search." + path,
             fmt::format("{0} has no automatic range; give one, as in `{0}: {{min: ..., max: ...}}`", path));
  }
  refuse(scenario.search.empty() ? "cost" : "search." + path,
         fmt::format("nothing would hold {} back: {}, or a range for it under `search`", path, cure));
}

void set_automatic_count(Axis& axis, const Scenario& scenario) {
  const System& system = scenario.system;
  axis.ceiling = limits::servers;
  axis.max = 16;
  if (axis.path == "servers") {
    const bool load_is_fixed = std::ranges::all_of(scenario.search, [](const SearchField& field) {
      return field.path == "servers" || field.path.starts_with("policy.");
    });
    const double offered = std::min(offered_load(system), axis.ceiling - 1);
    axis.min = load_is_fixed ? static_cast<double>(fewest_stable_servers(system)) : 1;
    axis.max = std::ceil(offered + 3 * std::sqrt(offered)) + 3;
    // A fixed warm minimum is the fewest that are valid.
    if (system.policy && !searches(scenario, "policy.min_servers")) {
      axis.min = std::max(axis.min, static_cast<double>(system.policy->min_servers.value_or(0)));
      axis.max = std::max(axis.max, axis.min + 3);
    }
  } else if (axis.path == "policy.min_servers" && !searches(scenario, "servers") && system.servers != unlimited) {
    axis.max = axis.ceiling = static_cast<double>(system.servers);
  } else if (is_threshold(axis.path)) {
    axis.ceiling = highest_threshold(scenario).value_or(axis.ceiling);
    // A fixed N1 is the least N2.
    if (axis.path == "policy.N2") axis.max = std::max(axis.max, value_at(scenario, "policy.N1").value_or(0));
  }
  axis.max = std::min(axis.max, axis.ceiling);
  axis.knee = std::max(axis.min, 1.0);
}

void set_automatic_duration(Axis& axis, const Scenario& scenario) {
  const double natural =
      axis.path == "policy.D" ? mean_service(scenario.system) : 1 / arrival_rate(scenario.system.arrivals);
  const double unit = natural > 0 && std::isfinite(natural) ? round_to_digits(natural, 1) : 1;
  const double today = value_at(scenario, axis.path).value_or(0);
  axis.continuous = true;
  axis.min = domain(scenario, axis.path).min_excluded ? unit / (axis.path == "policy.poll" ? 100 : 1000) : 0;
  axis.max = std::max(16 * unit, std::isfinite(today) ? today : 0);
  const System& system = scenario.system;
  if (axis.path == "policy.idle_timeout" && std::holds_alternative<Trace>(system.arrivals) && system.policy &&
      system.policy->setup) {
    // A log's lulls can be far longer than its mean gap, and those worth sitting out are on the scale of a set-up.
    axis.max = std::max(axis.max, round_to_digits(8 * mean(*system.policy->setup), 2));
  }
  axis.ceiling = std::max(axis.max, unit * limits::servers);
  axis.knee = unit / 2;
}

std::vector<double> stepped_values(const SearchField& field, double step) {
  const double count = std::floor((field.max - field.min) / step + 1e-9) + 1;
  if (count > limits::candidates) {
    refuse("search." + field.path,
           fmt::format("the grid has more than {} points; use a larger step, or none", limits::candidates));
  }
  std::vector<double> values;
  for (Count i = 0; i < static_cast<Count>(count); ++i) {
    values.push_back(round_to_digits(field.min + static_cast<double>(i) * step, 14));
  }
  return values;
}

Axis make_axis(const Scenario& scenario, const SearchField& field) {
  const FieldDomain allowed = domain(scenario, field.path);
  const bool is_share = !allowed.whole_number && allowed.max <= 1;
  Axis axis;
  axis.path = field.path;
  axis.kind = field.kind;
  if (field.kind == SearchField::Kind::automatic) {
    axis.min = allowed.min;
    if (is_always_idle(scenario, field.path)) {
      axis.min = axis.max = axis.ceiling = value_at(scenario, field.path).value_or(1);
      axis.values = {axis.min};
      return axis;
    }
    if (is_share) {
      axis.max = axis.ceiling = allowed.max;
      axis.continuous = true;
      return axis;
    }
    require_restraint(scenario, field.path);
    allowed.whole_number ? set_automatic_count(axis, scenario) : set_automatic_duration(axis, scenario);
  } else if (field.kind == SearchField::Kind::list || field.step || field.min == field.max) {
    axis.values = field.kind == SearchField::Kind::list ? field.values : stepped_values(field, field.step.value_or(1));
    std::ranges::sort(axis.values);
    axis.values.erase(std::unique(axis.values.begin(), axis.values.end()), axis.values.end());
    if (axis.values.empty()) refuse("search." + field.path, "the search has no values; give at least one");
    axis.min = axis.values.front();
    axis.max = axis.values.back();
  } else {
    if (!std::isfinite(field.max)) refuse("search." + field.path, "a range must have a finite max; or write `auto`");
    axis.min = field.min;
    axis.max = field.max;
    axis.continuous = !allowed.whole_number;
    if (!is_share && field.min >= 0) axis.knee = std::max(field.min, allowed.whole_number ? 1 : field.max / 1000);
  }
  return axis;
}

/// The part of the cost that more of the field cannot lower.
double cost_floor(const Trial& trial, PointId id, Effect effect) {
  const System& system = trial.system(id);
  const auto part = [&](MetricKind kind) { return trial.measure(id, {kind}).value_or(0).value; };
  // Customers who cannot leave unserved keep this many servers busy, and are in the system meanwhile.
  const bool all_served = !can_lose(system) && !can_abandon(system) && !is_finite_run(system) &&
                          !std::holds_alternative<Profile>(system.arrivals);
  const double busy = all_served ? offered_load(system) : 0;
  const bool running_grows = effect == Effect::keeps_on || !system.policy;
  const bool holding_grows = effect == Effect::delays || effect == Effect::admits;
  return part(MetricKind::cost_server) + (running_grows ? part(MetricKind::cost_running) : system.cost.running * busy) +
         (holding_grows ? part(MetricKind::cost_holding) : system.cost.holding * busy) +
         (effect == Effect::delays ? part(MetricKind::cost_loss) + part(MetricKind::cost_abandon) : 0);
}

}  // namespace

Space initial_space(const Scenario& scenario) {
  Space space;
  for (const SearchField& field : searched_fields(scenario)) {
    for (const std::string_view section : {"constraints.", "run.", "plan.", "transient."}) {
      if (!field.path.starts_with(section)) continue;
      refuse("search." + field.path, fmt::format("{} is no part of the system, so it cannot be searched; run optimize "
                                                 "once for each value, with --set",
                                                 field.path));
    }
    space.push_back(make_axis(scenario, field));
  }
  if (scenario.system.cost == Cost{} && !searches(scenario, "cost.")) {
    refuse("cost",
           "there is nothing to minimise, because every cost is 0; give a price under `cost`: server, running, "
           "holding, startup, loss or abandon");
  }
  return space;
}

void start_with_few_servers(Space& space, const Scenario& scenario) {
  constexpr double small_load = 25;
  const auto servers = find_axis(space, "servers");
  const double offered = offered_load(scenario.system);
  if (!servers || space[*servers].kind != SearchField::Kind::automatic || offered > small_load) return;
  space[*servers].max = std::max(std::floor(offered) + 2, space[*servers].min + 1);
}

std::vector<Metric> outlook_metrics() {
  return {{MetricKind::cost_holding},
          {MetricKind::cost_server},
          {MetricKind::cost_running},
          {MetricKind::cost_loss},
          {MetricKind::cost_abandon}};
}

Outlook outlook(const Race& race, const Space& space, std::size_t axis) {
  const Axis& range = space[axis];
  if (range.kind != SearchField::Kind::automatic || range.max >= range.ceiling) return Outlook::closed;
  const Trial& trial = race.trial();
  const Effect effect = effect_of(range.path);
  const double middle = (range.min + range.max) / 2;
  std::optional<std::pair<double, double>> best;
  std::optional<std::pair<double, double>> best_below;
  double floor_above = infinity;
  double floor_at_top = infinity;
  for (const PointId id : race.ranking()) {
    const auto reading = race.read(id);
    if (!reading) continue;
    const double value = trial.point(id)[axis];
    if (!best) best = reading->merit();
    if (value <= middle) {
      if (!best_below) best_below = reading->merit();
      continue;
    }
    const double floor = cost_floor(trial, id, effect);
    if (value == range.max) floor_at_top = std::min(floor_at_top, floor);
    const bool waits_too_long = reading->merit().first > 0 && (effect == Effect::delays || effect == Effect::admits);
    if (!waits_too_long) floor_above = std::min(floor_above, floor);
  }
  // More servers or more room may yet make a setting valid.
  if (!best) return effect == Effect::serves || effect == Effect::admits ? Outlook::open : Outlook::ruled_out;

  const double tolerance = race.rules().tolerance;
  const double to_beat = best->first > 0 ? infinity : best->second / (1 + tolerance);
  // A server that is off costs only its price, which is certain; the other floors are estimates.
  if (effect == Effect::serves && std::isfinite(floor_at_top) && floor_at_top >= to_beat) return Outlook::closed;
  if (!best_below || best->first < 0.99 * best_below->first ||
      (best->first == 0 && best->second * (1 + tolerance / 4) < best_below->second)) {
    return Outlook::promising;
  }
  return floor_above >= to_beat && effect != Effect::serves ? Outlook::ruled_out : Outlook::open;
}

double doubled_max(const Axis& axis) {
  return std::min(axis.ceiling, axis.continuous ? 2 * axis.max : 2 * axis.max - std::max(axis.min - 1, 0.0));
}

}  // namespace nstar::core::search
