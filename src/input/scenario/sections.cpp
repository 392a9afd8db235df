#include "input/scenario/sections.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "input/numbers.hpp"
#include "input/scenario/by_interval.hpp"
#include "input/scenario/manifest_keys.hpp"
#include "input/scenario/timing.hpp"
#include "model/capacity.hpp"
#include "model/periods.hpp"
#include "model/rota.hpp"
#include "policies/autoscaler/defaults.hpp"

namespace nstar::core::input {
namespace {

template <HasFields Owner>
void read_fields(const MapReader& map, Owner& owner);

// A member's type says how it is read.
void read_value(const Item& item, const Field& field, double& value) { value = item.number(field.rule); }
void read_value(const Item& item, const Field& field, Count& value) { value = as_count(item.number(field.rule)); }
void read_value(const Item& item, const Field& field, std::vector<double>& list) { list = item.numbers(field.rule); }
void read_value(const Item& item, const Field& field, Distribution& time) { time = read_time(item, field); }

void read_value(const Item& item, const Field& field, std::string& text) {
  text = field.name == "days" ? read_days(item) : item.text();
}

void read_value(const Item& item, const Field& field, ByInterval& values) {
  values = read_by_interval(item, field.rule, item.context.profile);
}

void read_value(const Item& item, const Field& /*field*/, std::vector<TimeOfDay>& times) {
  times = mapped(item.node->is_scalar() ? std::vector{item} : item.items(), read_time_of_day);
}

template <class Choice>
requires std::is_enum_v<Choice>
void read_value(const Item& item, const Field& field, Choice& choice) {
  const Words names = split_words(field.choices, ' ');
  const auto found = std::ranges::find_if(names, [&](std::string_view name) { return same_key(name, item.text()); });
  if (found == names.end())
    item.fail(fmt::format("{} is {}; {}", item.path, in_quotes(item.text()), suggestion(item.text(), names)));
  choice = static_cast<Choice>(found - names.begin());
}

void read_value(const Item& item, const Field& field, Slowdown& slowdown) {
  if (item.node->is_scalar()) {
    slowdown.share = item.number(field.rule);
    return;
  }
  std::map<Count, double> points;
  for (const Entry& entry : item.entries("{1: 1, 8: 1.3, 16: 2}")) {
    const Item key{entry.key, "a count of customers in " + item.path, item.context};
    const double factor = item.child(entry.value, entry.key->text).number(rules::positive);
    if (!points.emplace(as_count(key.number(rules::threshold)), factor).second) {
      key.fail(fmt::format("{} gives this count twice; keep one", item.path));
    }
  }
  slowdown.points.assign(points.begin(), points.end());
}

void read_value(const Item& item, const Field& /*field*/, std::uint64_t& seed) {
  seed = item.node->place.blame([&] { return parse_seed_value(item.text(), item.path); });
}

template <HasFields Part>
void read_value(const Item& item, const Field& field, Part& part) {
  read_fields(MapReader(item, field.contents), part);
}

template <HasFields Part>
void read_value(const Item& item, const Field& field, std::vector<Part>& list) {
  for (const Item& one : item.items()) read_value(one, field, list.emplace_back());
}

/// Breaks must lie within their shift, and leave some of it for work.
void check_breaks(const ShiftType& shift, const MapReader& map) {
  double resting = 0;
  const std::vector<ShiftBreak> breaks = shift.breaks.value_or(std::vector<ShiftBreak>{});
  for (std::size_t i = 0; i < breaks.size(); ++i) {
    const Item item = map.at("breaks").items()[i];
    const auto end_of = [](const ShiftBreak& one) { return (one.after + one.length) * (1 - 1e-12); };
    if (end_of(breaks[i]) > shift.length)
      item.fail(fmt::format("{} ends after its shift does; move it, or lengthen the shift", item.path));
    for (std::size_t j = 0; j < i; ++j) {
      if (breaks[j].after < end_of(breaks[i]) && breaks[i].after < end_of(breaks[j]))
        item.fail(fmt::format("{} overlaps an earlier break; `after` counts from the start of the shift", item.path));
    }
    resting += breaks[i].length;
  }
  if (resting >= shift.length) map.at("breaks").fail("the breaks take up the whole shift; shorten them");
}

void read_value(const Item& item, const Field& /*field*/, ShiftTypes& shifts) {
  for (const auto& [name, value] : item.entries("{Full time: {length: 8 h, cost: 200}}")) {
    if (trimmed(name->text).empty()) name->place.fail("this shift's name is empty; give it one");
    if (value->is_word("none")) continue;
    const MapReader map(item.child(value, name->text), Section::shift);
    ShiftType& shift = shifts.each.emplace_back(ShiftType{name->text});
    read_fields(map, shift);
    check_breaks(shift, map);
  }
  if (shifts.each.empty()) item.fail("plan.shifts has no shift; add one, or remove the key");
}

template <class Value>
void read_value(const Item& item, const Field& field, std::optional<Value>& value) {
  if (field.contents == Section::shifts && item.node->is_word("none")) return;
  const bool may_be_never = field.rule.may_be_unlimited && !is_numeric(field.rule);
  if (may_be_never && has_word({"never", "unlimited", "inf", ".inf"}, item.node->text)) return;
  read_value(item, field, value.emplace());
}

template <class Member>
void read_member(const MapReader& map, const Field& field, Member& member) {
  if (field.is_required || map.has(field.name)) read_value(map.at(field.name), field, member);
}

/// Its three keys stand among those of the policy, and come all together or not at all.
void read_member(const MapReader& map, const Field& /*field*/, std::optional<Bilevel>& bilevel) {
  Words missing{"p", "N1", "N2"};
  if (std::erase_if(missing, [&](std::string_view key) { return map.has(key); }) == 0) return;
  if (map.has("N")) map.at("N").fail("policy has both N and bi-level keys; keep either N, or p, N1 and N2");
  if (!missing.empty()) {
    map.self().fail(fmt::format("a bi-level policy needs all of p, N1 and N2; add {}", listed(missing, "and")));
  }
  read_fields(map, bilevel.emplace());
}

template <HasFields Owner>
void read_fields(const MapReader& map, Owner& owner) {
  for_each_field(owner, [&](const Field& field, auto& member) { read_member(map, field, member); });
}

/// An autoscaler's defaults are written in, so that a result shows them, and a change can be relative to one.
void complete_policy(Policy& policy, const Context& context) {
  if (policy.type == PolicyType::threshold) policy.type.reset();
  if (policy.manifest) policy.manifest = context.files->resolve(*policy.manifest);
  if (!policy.type || context.unit == TimeUnit::none) return;
  policy.second = milliseconds_in(TimeUnit::s) / milliseconds_in(context.unit);
  policy = with_defaults(policy);
}

System read_system(const MapReader& map) {
  System system;
  read_traffic(map, system);
  if (const auto servers = map.find("servers")) read_servers(*servers, map.rule("servers"), system);
  read_fields(map, system);
  apply_rota(system);
  if (system.policy) complete_policy(*system.policy, map.self().context);
  return system;
}

std::optional<double> read_in_periods(const MapReader& bounds, const System& system) {
  const auto item = bounds.find("in_periods");
  if (!item || item->node->is_word("none")) return {};
  if (periods_of(system) == nullptr) {
    item->fail(fmt::format("{} needs arrivals from a file with a period; add one, such as `period: 1 d`, to arrivals",
                           item->path));
  }
  if (item->number(rules::share) == 1)
    item->fail(fmt::format("{} is 100%, but no log can vouch for every period to come; ask for less, such as 95%",
                           item->path));
  return bounds.number("in_periods");
}

std::optional<Constraint::Over> read_over(const MapReader& bounds, const System& system) {
  const auto item = bounds.find("over");
  if (!item) return {};
  Constraint::Over over{};
  read_value(*item, *find_field(Section::bounds, "over"), over);
  if (over == Constraint::Over::run && !bounds.has("in_periods")) return over;
  if (periods_of(system) != nullptr || std::holds_alternative<Trace>(system.arrivals)) {
    item->fail(
        fmt::format("{} is for the intervals and days of a forecast; for a limit on each day of a log, remove it, "
                    "and give arrivals `period: 1 d` and the limit an in_periods",
                    item->path));
  }
  return over;
}

void read_bounds(const Item& item, Metric metric, const Scenario& scenario, std::vector<Constraint>& constraints) {
  if (!item.node->is_map() || item.node->entries.empty()) {
    item.fail(fmt::format("{} does not say which way the limit goes; write {{max: ...}} or {{min: ...}}", item.path));
  }
  const MapReader map(item, Section::bounds);
  if (is_service_level(metric.kind)) {
    metric.parameter = map.number("within");
  } else if (const auto within = map.find("within")) {
    within->fail(fmt::format("within applies only to a service level; remove it from {}", item.path));
  }
  if (const auto quick = map.find("ignore_abandons_within")) {
    if (!is_service_level(metric.kind))
      quick->fail(fmt::format("ignore_abandons_within applies only to a service level; remove it from {}", item.path));
    metric.quick_abandon = map.number("ignore_abandons_within");
  }
  if (!map.has("min") && !map.has("max")) item.fail(fmt::format("{} has no limit; add min or max", item.path));
  const auto limit = [&](std::string_view key) {
    const double value = map.at(key).number(limit_rule(metric.kind));
    if (limit_rule(metric.kind).is_money) require_currency(map.at(key), scenario.money.currency);
    return value;
  };
  const std::optional<double> in_periods = read_in_periods(map, scenario.system);
  const std::optional<Constraint::Over> over = read_over(map, scenario.system);
  if (map.has("min")) constraints.push_back({metric, Constraint::Bound::min, limit("min"), in_periods, over});
  if (map.has("max")) constraints.push_back({metric, Constraint::Bound::max, limit("max"), in_periods, over});
  if (map.has("min") && map.has("max") && limit("min") > limit("max")) {
    map.at("min").fail(fmt::format("{}.min is above its max, so nothing can meet it; swap them", item.path));
  }
}

std::vector<Constraint> read_constraints(const Item& item, const Scenario& scenario, const NodePtr& classes) {
  std::vector<Constraint> constraints;
  std::map<Metric, NodePtr> seen;
  for (const Entry& entry : item.entries("{mean_wait: {max: 2}}")) {
    if (find_class(scenario.system, entry.key->text)) {
      entry.key->place.fail(
          fmt::format("{0} is a class; join it to its metric with a dot, as in {0}.mean_wait", entry.key->text));
    }
    Metric metric = entry.key->place.blame([&] { return find_metric(entry.key->text); });
    // A class that has been removed takes its limits with it.
    const NodePtr of_class = find_node(classes, metric.customer_class);
    if (of_class && of_class->is_word("none")) continue;
    if (entry.value->is_word("none") && !applies(scenario.system, metric) && !metric.customer_class.empty()) continue;
    metric = entry.key->place.blame([&] { return as_spelt_in(scenario.system, metric, "constraints"); });
    if (metric.kind == MetricKind::gaussian_distance)
      entry.key->place.fail("gaussian_distance cannot have a limit; name it in --metrics, with evaluate or sweep");
    const auto [earlier, is_new] = seen.emplace(metric, entry.key);
    if (!is_new) refuse_repeat(*entry.key, *earlier->second);
    if (!entry.value->is_word("none"))
      read_bounds(item.child(entry.value, name(metric)), metric, scenario, constraints);
  }
  return constraints;
}

void sort_and_check(TransientSettings& transient, const MapReader& map, const System& system) {
  std::vector<double>& times = transient.times;
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  if (times.size() > limits::candidates) {
    map.at("times").fail(fmt::format("transient.times is past the limit of {} times; list fewer", limits::candidates));
  }
  if (transient.initial > capacity(system)) {
    map.at("initial").fail(fmt::format("transient.initial is more than the station holds; use at most {} ({})",
                                       capacity(system), capacity_formula(system)));
  }
}

}  // namespace

Item open_document(const NodePtr& document, DataFiles& files) {
  Item item{document, "", {TimeUnit::none, &files}};
  if (const auto unit = MapReader(item, Section::scenario).find("time_unit"); unit && !unit->node->is_word("none")) {
    item.context.unit = unit->node->place.blame([&] { return parse_time_unit(unit->text(), unit->path); });
  }
  return item;
}

Scenario read_sections(const Item& document) {
  const MapReader map(document, Section::scenario);
  check_manifest_keys(document);
  Scenario scenario;
  map.read("name", scenario.name);
  map.read("description", scenario.description);
  scenario.time_unit = document.context.unit;
  scenario.system = read_system(map);
  scenario.gives_servers = map.find("servers").has_value();
  if (const auto item = map.find("cost")) scenario.money = read_money(MapReader(*item, Section::cost));
  if (const auto item = map.find("classes")) read_class_money(*item, scenario.money);
  if (const auto item = map.find("constraints"))
    scenario.constraints = read_constraints(*item, scenario, find_node(document.node, "classes"));
  Item with_profile = document;
  with_profile.context.profile = std::get_if<Profile>(&scenario.system.arrivals);
  for_each_field(scenario, [&]<class Member>(const Field& field, Member& member) {
    read_member(MapReader(with_profile, Section::scenario), field, member);
    if constexpr (std::is_same_v<Held<Member>, TransientSettings>) {
      if (member) sort_and_check(*member, MapReader(map.at(field.name), field.contents), scenario.system);
    }
  });
  if (scenario.plan.shifts) read_wage_currency(MapReader(map.at("plan"), Section::plan).at("shifts"), scenario.money);
  return scenario;
}

}  // namespace nstar::core::input
