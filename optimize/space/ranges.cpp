// Which fields are searched, and over what values at first. An automatic range follows from the field's Tuning.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "fields/limits.hpp"
#include "model/capacity.hpp"
#include "model/fields.hpp"
#include "model/load.hpp"
#include "model/path.hpp"
#include "model/validity.hpp"
#include "optimize/space/space.hpp"
#include "optimize/space/steps.hpp"
#include "optimize/tuning.hpp"

namespace nstar::core::search {
namespace {

/// A scenario, and which of the parts that bound an automatic range are themselves searched.
struct Context {
  Context(const Scenario& searched, const std::vector<SearchField>& searched_fields)
      : scenario(searched), system(searched.system), fields(searched_fields) {
    for (const SearchField& field : fields) {
      const Path path = parse_path(field.path);
      const bool is_servers = path.field->tuning.effect == Effect::serves;
      searches_servers |= is_servers;
      searches_room |= path.field->tuning.effect == Effect::admits;
      searches_warm_minimum |= path.field->feature == Feature::min_servers || field.path == "policy.idle_servers";
      searches_prices |= path.section == Section::cost || path.section == Section::class_cost;
      load_is_fixed &= (is_servers && path.steps.size() == 1) || path.steps.front() == "policy";
    }
  }

  const Scenario& scenario;
  const System& system;
  const std::vector<SearchField>& fields;
  bool searches_servers = false;
  bool searches_room = false;
  bool searches_warm_minimum = false;
  bool searches_prices = false;
  bool load_is_fixed = true;
};

std::vector<SearchField> searched_fields(const Scenario& scenario) {
  if (!scenario.search.empty()) return scenario.search;
  std::vector<SearchField> fields;
  for (const std::string& path : paths_searched_by_default(scenario)) fields.emplace_back().path = path;
  if (!fields.empty()) return fields;
  Words defaults;
  for_each_setting(scenario.system.policy.value_or(Policy{}), [&](const Field& field, bool /*is_given*/) {
    if (field.tuning.by_default) defaults.emplace_back(field.name);
  });
  refuse("policy", fmt::format("there is nothing to search: the policy gives none of {}; give one, or name the fields "
                               "under `search`, such as `policy.N: auto`",
                               listed(defaults, "and")));
}

/// Whether the constraint could be broken by more servers, or by keeping them on for longer.
bool limits_capacity(const Constraint& constraint) {
  return constraint.metric.kind == (constraint.is_max() ? MetricKind::on_fraction : MetricKind::utilization);
}

/// The highest threshold worth trying, if the station's capacity is fixed. One above that never fires, which is a
/// setting of its own if another trigger can; all higher ones are the same as that.
std::optional<double> highest_threshold(const Context& context) {
  const System& system = context.system;
  if (system.retrial || !has_limited_room(system) || context.searches_servers || context.searches_room) return {};
  bool has_other_trigger = false;
  for_each_setting(system.policy.value_or(Policy{}), [&](const Field& field, bool is_given) {
    has_other_trigger |= is_given && field.role == Role::trigger;
  });
  return static_cast<double>(capacity(system) + (has_other_trigger ? 1 : 0));
}

/// For a count that must not pass another, the most that this allows, if the other is not searched too.
std::optional<double> highest_below_other_field(const Context& context, const std::string& path) {
  const auto fixed = [&](const std::string& other) {
    const bool is_searched = std::ranges::count(context.fields, other, &SearchField::path) > 0;
    return is_searched ? std::nullopt : value_at(context.scenario, other);
  };
  if (path == "batch.min") return fixed("batch.max");
  if (path != "policy.off_at") return {};
  const auto threshold = fixed(context.system.policy.value_or(Policy{}).bilevel ? "policy.N1" : "policy.N");
  return threshold ? std::optional(*threshold - 1) : std::nullopt;
}

/// Whether a warm minimum leaves the field with no effect, whatever the other searched fields are.
bool is_always_idle(const Context& context, const std::string& path) {
  System system = context.system;
  if (context.searches_servers) system.servers = unlimited;
  return !context.searches_warm_minimum && is_idle_field(system, path);
}

/// Throws ScenarioError unless some price or limit grows with the field. Its range would otherwise widen for ever.
void require_restraint(const Context& context, const Axis& axis) {
  const Scenario& scenario = context.scenario;
  const System& system = context.system;
  const Cost cost = highest_prices(system);
  const bool waiting_costs =
      cost.holding > 0 || (cost.abandon > 0 && has_patience(system)) || !scenario.constraints.empty();
  const bool capacity_is_limited = std::ranges::any_of(scenario.constraints, limits_capacity);
  std::string_view cure;
  switch (axis.field.tuning.effect) {
    case Effect::delays:
      if (cost.loss > 0 && can_lose(system)) return;
      if (highest_below_other_field(context, axis.path)) return;
      if (axis.field.role == Role::threshold && highest_threshold(context)) return;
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
    case Effect::unknown:
      refuse("search." + axis.path,
             fmt::format("{0} has no automatic range; give one, as in `{0}: {{min: ..., max: ...}}`", axis.path));
  }
  refuse(scenario.search.empty() ? "cost" : "search." + axis.path,
         fmt::format("nothing would hold {} back: {}, or a range for it under `search`", axis.path, cure));
}

void set_automatic_count(Axis& axis, const Context& context) {
  const System& system = context.system;
  axis.ceiling = limits::servers;
  axis.max = tuning::first_range;
  if (axis.field.tuning.effect == Effect::serves) {
    const double offered = std::min(offered_work(system), axis.ceiling - 1);
    axis.min = context.load_is_fixed ? static_cast<double>(fewest_stable_servers(system)) : 1;
    axis.max = std::ceil(offered + tuning::spare_servers * std::sqrt(offered)) + tuning::spare_servers;
    // Fewer servers than a fixed warm minimum would be invalid.
    if (system.policy && !context.searches_warm_minimum) {
      axis.min = std::max(axis.min, static_cast<double>(system.policy->min_servers.value_or(0)));
      axis.max = std::max(axis.max, axis.min + tuning::spare_servers);
    }
  } else if (axis.field.feature == Feature::min_servers && !context.searches_servers && system.servers != unlimited) {
    axis.max = axis.ceiling = static_cast<double>(system.servers);
  } else if (const auto highest = highest_below_other_field(context, axis.path)) {
    axis.max = axis.ceiling = *highest;
  } else if (axis.field.role == Role::threshold) {
    axis.ceiling = highest_threshold(context).value_or(axis.ceiling);
    // N2 cannot be below N1, so its range must reach today's N1.
    if (bilevel_axes({axis}).n2) axis.max = std::max(axis.max, value_at(context.scenario, "policy.N1").value_or(0));
  }
  axis.max = std::min(axis.max, axis.ceiling);
  axis.knee = std::max(axis.min, 1.0);
}

void set_automatic_duration(Axis& axis, const Scenario& scenario) {
  const System& system = scenario.system;
  const Tuning& declared = axis.field.tuning;
  const double scale =
      declared.scale == Tuning::Scale::service ? mean_service(system) : 1 / arrival_rate(system.arrivals);
  const double unit = scale > 0 && std::isfinite(scale) ? clean_decimal(scale, 1) : 1;
  const double today = value_at(scenario, axis.path).value_or(0);
  axis.continuous = true;
  axis.min = axis.field.rule.min_excluded ? unit / declared.divisions : 0;
  axis.max = std::max(tuning::first_range * unit, std::isfinite(today) ? today : 0);
  if (declared.scale == Tuning::Scale::lull && std::holds_alternative<Trace>(system.arrivals) && system.policy &&
      system.policy->setup) {
    // A log's lulls can be far longer than its mean gap, and those worth sitting out are on the scale of a set-up.
    axis.max = std::max(axis.max, clean_decimal(tuning::setups_worth_waiting * mean(*system.policy->setup), 2));
  }
  axis.ceiling = std::max(axis.max, unit * limits::servers);
  axis.knee = unit / 2;
}

std::vector<double> grid_values(const SearchField& field, double step) {
  // The tiny addition and the rounding undo binary error, so that steps of 0.1 reach 0.3 and print as that.
  const double count = std::floor((field.max - field.min) / step + 1e-9) + 1;
  expects(count <= limits::candidates, "a grid within the limit on candidates");
  std::vector<double> values;
  for (Count i = 0; i < static_cast<Count>(count); ++i) {
    values.push_back(clean_decimal(field.min + static_cast<double>(i) * step, 14));
  }
  return values;
}

Axis make_stepped_axis(const Context& context, const SearchField& field) {
  Axis axis = stepped_axis(context.scenario, field);
  if (!axis.is_automatic()) return axis;
  if (is_always_idle(context, field.path)) {
    axis.min = axis.max = axis.ceiling = axis.todays_value().value_or(axis.min);
    axis.values = {axis.min};
    if (axis.steps) axis.steps = Steps{.today = axis.steps->today, .unset = axis.steps->unset, .beat_path = {}};
  } else if (declaration_of(field.path).tuning.effect != Effect::unknown) {
    require_restraint(context, axis);
  }
  return axis;
}

Axis make_axis(const Context& context, const SearchField& field) {
  if (is_stepped(context.scenario, field.path)) return make_stepped_axis(context, field);
  Axis axis{.path = field.path, .field = declaration_of(field.path), .kind = field.kind};
  const bool is_share = !axis.is_whole() && axis.field.rule.max <= 1;
  if (axis.is_automatic()) {
    axis.min = axis.field.rule.min;
    if (is_always_idle(context, field.path)) {
      axis.min = axis.max = axis.ceiling = value_at(context.scenario, field.path).value_or(1);
      axis.values = {axis.min};
    } else if (is_share) {
      axis.max = axis.ceiling = axis.field.rule.max;
      axis.continuous = true;
    } else {
      require_restraint(context, axis);
      axis.is_whole() ? set_automatic_count(axis, context) : set_automatic_duration(axis, context.scenario);
    }
  } else if (axis.values = listed_values(field); !axis.values.empty()) {
    axis.min = axis.values.front();
    axis.max = axis.values.back();
  } else {
    expects(std::isfinite(field.max), "a range with a finite max");
    axis.min = field.min;
    axis.max = field.max;
    axis.continuous = !axis.is_whole();
    // A range from 0 spreads its points over the top three powers of ten.
    if (!is_share && field.min >= 0) axis.knee = std::max(field.min, axis.is_whole() ? 1 : field.max / 1000);
  }
  return axis;
}

}  // namespace

std::vector<double> listed_values(const SearchField& field) {
  const bool is_list = field.kind == SearchField::Kind::list;
  if (field.kind == SearchField::Kind::automatic || (!is_list && !field.step && field.min != field.max)) return {};
  std::vector<double> values = is_list ? field.values : grid_values(field, field.step.value_or(1));
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  expects(!values.empty(), "at least one value to search");
  return values;
}

std::vector<std::string> paths_searched_by_default(const Scenario& scenario) {
  const System& system = scenario.system;
  std::vector<std::string> paths;
  // Batches are tuned if they have a price, or if the servers that they save have one. Their most is taken as given.
  if (system.batch && (system.cost.batch > 0 || system.policy || system.cost.server > 0 || system.cost.running > 0)) {
    if (system.batch->min) paths.emplace_back("batch.min");
    if (system.batch->window) paths.emplace_back("batch.window");
  }
  if (!system.policy) {
    if (paths.empty() || system.cost.server > 0 || system.cost.running > 0) paths.emplace_back("servers");
    return paths;
  }
  const Policy& policy = *system.policy;
  if (policy.type) std::ranges::copy(paths_of_autoscaler(system), std::back_inserter(paths));
  for_each_setting(policy, [&](const Field& field, bool is_given) {
    if (!field.tuning.by_default || !is_given) return;
    // Of a random timer the mean is searched, which keeps its shape.
    const std::string path = join_path("policy", field.name);
    paths.push_back(field.contents == Section::timing && !value_at(scenario, path) ? path + ".mean" : path);
  });
  for (std::size_t i = 0; policy.schedule && i < policy.schedule->size(); ++i) {
    paths.push_back(fmt::format("policy.schedule.{}.min_servers", i));
  }
  return paths;
}

Space initial_space(const Scenario& scenario, bool is_for_solver) {
  const std::vector<SearchField> fields = searched_fields(scenario);
  const Context context(scenario, fields);
  Space space;
  for (const SearchField& field : fields) {
    Axis& axis = space.emplace_back(make_axis(context, field));
    if (!is_for_solver || axis.steps || !axis.is_automatic() || axis.field.tuning.effect != Effect::serves) continue;
    const double offered = offered_work(scenario.system);
    if (offered <= tuning::small_load) axis.max = std::max(std::floor(offered) + 2, axis.min + 1);
  }
  if (highest_prices(scenario.system) == Cost{} && !context.searches_prices) {
    refuse("cost",
           "there is nothing to minimise, because every cost is 0; give a price under `cost`: server, running, "
           "holding, startup, loss or abandon");
  }
  return space;
}

}  // namespace nstar::core::search
