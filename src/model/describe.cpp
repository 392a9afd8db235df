#include "model/describe.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "model/classes.hpp"
#include "model/days.hpp"
#include "model/path.hpp"
#include "model/timetable.hpp"

namespace nstar::core {
namespace {

Tree tree(Tree value) { return value; }
Tree tree(double value) { return value == infinity ? Tree{std::string("unlimited")} : Tree{value}; }
Tree tree(Count value) { return value == unlimited ? tree(infinity) : Tree{value}; }
Tree tree(std::uint64_t seed) { return {static_cast<std::int64_t>(seed)}; }
Tree tree(std::string_view value) { return {std::string(value)}; }
Tree tree(TimeOfDay time) { return {time_of_day_text(time.seconds)}; }
Tree tree(const Distribution& value) { return describe(value); }

template <class Item>
Tree tree(const std::vector<Item>& items) {
  Tree::List list;
  list.reserve(items.size());
  for (const Item& item : items) list.push_back(tree(item));
  return {std::move(list)};
}

/// Builds a map, leaving out what is not set.
class MapWriter {
 public:
  template <class Value>
  MapWriter& add(std::string_view key, const Value& value) {
    map_.push_back({std::string(key), tree(value)});
    return *this;
  }
  MapWriter& add_text(std::string_view key, std::string_view text) { return text.empty() ? *this : add(key, text); }
  MapWriter& add_section(std::string_view key, const Tree& section) {
    return std::get<Tree::Map>(section.value).empty() ? *this : add(key, section);
  }
  MapWriter& add_factor(double factor) { return factor == 1 ? *this : add("factor", factor); }
  MapWriter& add_period(const Periods* periods) { return periods != nullptr ? add("period", periods->length) : *this; }
  MapWriter& add_source(const DataSource& source) {
    MapWriter where;
    for (const auto& [column, value] : source.where) where.add(column, value);
    if (source.files.size() == 1) add("file", source.files.front());
    if (source.files.size() > 1) add("file", source.files);
    add_text("column", source.column).add_text("unit", source.unit).add_section("where", where.done());
    for_each_field(source, [&](const Field& field, const std::string& text) { add_text(field.name, text); });
    return *this;
  }
  Tree done() { return {std::move(map_)}; }

 private:
  Tree::Map map_;
};

template <DistributionFamily Family>
void add_parameters(MapWriter& map, const Family& d) {
  if constexpr (GivenByMoments<Family>) {
    // The mean and cv say more to a reader, so they are written wherever they give back exactly this distribution.
    const double centre = to_twelve_digits(d.expectation());
    const double cv = to_twelve_digits(std::sqrt(squared_cv_of(d)));
    if (Family::from_moments(centre, cv) == d) {
      map.add("mean", centre).add("cv", cv);
      return;
    }
  }
  if constexpr (requires { d.describe(map); }) {
    d.describe(map);
  } else {
    for_each_field(d, [&](const Field& field, const auto& value) { map.add(field.name, value); });
  }
}

void add_parameters(MapWriter& map, const Empirical& d) {
  (d.source.files.empty() ? map.add("values", *d.sorted_values) : map.add_source(d.source)).add_factor(d.scale);
}

/// A list has the values of the open intervals.
Tree describe_by_interval(const ByInterval& values, const Arrivals& arrivals) {
  if (!values.varies()) return tree(values.common);
  if (values.column.empty()) return tree(while_open(std::get<Profile>(arrivals), values.each));
  return MapWriter().add("column", values.column).add_text("unit", values.unit).add_factor(values.factor).done();
}

Tree describe_by_interval(const ServiceByInterval& service, const Arrivals& arrivals) {
  Tree shape = describe(service.shape);
  auto& keys = std::get<Tree::Map>(shape.value);
  // Only the forms with a mean can be read again.
  if (std::ranges::count(keys, "mean", &Tree::Entry::key) == 0)
    keys = {keys.front(), {"mean", {}}, {"cv", tree(std::sqrt(squared_cv(service.shape)))}};
  std::ranges::find(keys, "mean", &Tree::Entry::key)->value = describe_by_interval(service.means, arrivals);
  return shape;
}

Tree describe_rota(const Rota& rota) {
  if (rota.is_bare_list()) return tree(rota.counts);
  MapWriter map;
  rota.times.empty() ? map.add("interval", rota.interval).add("counts", rota.counts) : map.add_source(rota.source);
  if (rota.start) map.add("start", *rota.start);
  return map.add("repeat", Tree{rota.repeat}).done();
}

template <class Member>
void add_member(MapWriter& map, const Field& field, const Member& member);

Tree describe_profile(const Profile& profile) {
  MapWriter map;
  map.add_text("type", "profile").add("interval", profile.interval);
  if (profile.source) {
    const ProfileSource& source = *profile.source;
    map.add_source(source.data).add_text("kind", source.kind);
    if (source.per) map.add("per", *source.per);
    if (!source.columns.empty())
      source.columns == std::vector<std::string>{"all"} ? map.add_text("columns", "all")
                                                        : map.add("columns", source.columns);
    map.add_period(profile.periods.get()).add_text("fold", source.fold).add_factor(source.scale);
  } else {
    map.add("rates", while_open(profile, profile.rates));
  }
  add_member(map, {.name = "open"}, profile.open);
  return map.add("volume_cv", profile.volume_cv).add("repeat", Tree{profile.repeat}).done();
}

/// Adds a member under its key, unless it is not set. The keys of a group with no key of its own join the map's.
template <class Member>
void add_member(MapWriter& map, const Field& field, const Member& member) {
  if constexpr (!std::is_same_v<Member, Held<Member>>) {
    if (member) add_member(map, field, *member);
  } else if constexpr (HasFields<Member>) {
    MapWriter section;
    for_each_field(member, [&](const Field& key, const auto& value) {
      add_member(field.name.empty() ? map : section, key, value);
    });
    if (!field.name.empty()) map.add(field.name, section.done());
  } else if constexpr (ListOfParts<Member>) {
    Tree::List list;
    for (const auto& part : member) {
      MapWriter item;
      add_member(item, {}, part);
      list.push_back(item.done());
    }
    map.add(field.name, Tree{std::move(list)});
  } else if constexpr (std::is_same_v<Member, ShiftTypes>) {
    MapWriter shifts;
    for (const ShiftType& shift : member.each) add_member(shifts, {.name = shift.name}, shift);
    map.add(field.name, shifts.done());
  } else if constexpr (std::is_same_v<Member, ByInterval>) {
    map.add(field.name, member.common);  // see write_shrinkage
  } else if constexpr (std::is_enum_v<Member>) {
    map.add(field.name, choice_name(field, member));
  } else if constexpr (std::is_same_v<Member, Slowdown>) {
    MapWriter points;
    for (const auto& [customers, factor] : member.points) points.add(std::to_string(customers), factor);
    member.share > 0 ? map.add(field.name, member.share) : map.add_section(field.name, points.done());
  } else if constexpr (std::is_same_v<Member, Distribution>) {
    const auto* constant = is_numeric(field.rule) ? std::get_if<Deterministic>(&member) : nullptr;
    constant != nullptr ? map.add(field.name, constant->value) : map.add(field.name, member);
  } else {
    map.add(field.name, member);
  }
}

Tree describe_group(const Group& group) {
  if (group.is_geometric()) return MapWriter().add_text("type", "geometric").add("mean", group.geometric_mean).done();
  const std::vector<Count> sizes = mapped(group.values, as_count);
  if (group.is_constant()) return tree(sizes.front());
  return MapWriter().add("values", sizes).add("probabilities", group.probabilities).done();
}

Tree describe_class(const CustomerClass& kind) {
  MapWriter map;
  map.add("arrivals", describe(kind.arrivals, kind.group));
  if (kind.service) map.add("service", describe(*kind.service, kind.arrivals));
  if (kind.has_own_patience) map.add("patience", kind.patience ? describe(*kind.patience) : tree("never"));
  if (kind.cost != ClassCost{}) add_member(map, {.name = "cost"}, kind.cost);
  return map.done();
}

void add_system(MapWriter& map, const System& system) {
  MapWriter classes;
  for (const CustomerClass& kind : system.classes) classes.add(kind.name, describe_class(kind));
  map.add_section("classes", classes.done());
  if (system.classes.empty()) map.add("arrivals", describe(system.arrivals, system.group));
  if (uses_own_service(system)) map.add("service", describe(system.service, system.arrivals));
  map.add("servers", system.rota               ? describe_rota(*system.rota)
                     : system.schedule.empty() ? tree(system.servers)
                                               : tree(system.schedule));
  add_member(map, {}, system);
}

Tree describe_constraints(const std::vector<Constraint>& constraints) {
  MapWriter map;
  std::vector<Metric> written;
  for (const Constraint& first : constraints) {
    if (std::find(written.begin(), written.end(), first.metric) != written.end()) continue;
    written.push_back(first.metric);
    MapWriter bounds;
    for (const Constraint& constraint : constraints) {
      if (constraint.metric != first.metric) continue;
      bounds.add(constraint.is_max() ? "max" : "min", constraint.limit);
    }
    if (is_service_level(first.metric.kind)) bounds.add("within", first.metric.parameter);
    if (first.metric.quick_abandon > 0) bounds.add("ignore_abandons_within", first.metric.quick_abandon);
    if (first.in_periods) bounds.add("in_periods", *first.in_periods);
    if (first.over) bounds.add("over", name(*first.over));
    map.add(name(first.metric), bounds.done());
  }
  return map.done();
}

Tree describe_range(const SearchField& field) {
  const bool whole = parse_path(field.path).rule.quantity == Quantity::count;
  const auto number = [&](double value) {
    return whole && value != infinity ? tree(static_cast<Count>(value)) : tree(value);
  };
  if (field.kind == SearchField::Kind::automatic) return tree("auto");
  if (field.kind == SearchField::Kind::list) {
    Tree::List values;
    for (const double value : field.values) values.push_back(number(value));
    return {std::move(values)};
  }
  MapWriter range;
  range.add("min", number(field.min)).add("max", number(field.max));
  if (field.step) range.add("step", number(*field.step));
  return range.done();
}

Tree::Map::const_iterator find_entry(const Tree::Map& map, std::string_view key) {
  return std::find_if(map.begin(), map.end(), [&](const auto& entry) { return entry.key == key; });
}

void erase_path(Tree& root, std::span<const std::string> steps) {
  if (auto* list = std::get_if<Tree::List>(&root.value); list != nullptr && steps.size() > 1) {
    erase_path(list->at(list_index(steps[0]).value_or(0)), steps.subspan(1));
  } else if (auto* map = std::get_if<Tree::Map>(&root.value)) {
    if (steps.size() == 1) std::erase_if(*map, [&](const auto& entry) { return entry.key == steps[0]; });
    for (auto& [key, value] : *map) {
      if (same_key(key, steps[0])) erase_path(value, steps.subspan(1));
    }
  }
}

auto& inside(Tree::Map& map, std::string_view key) {
  return std::ranges::find(map, key, &Tree::Entry::key)->value.value;
}

/// Only the arrivals can say which intervals a list of it has.
void write_shrinkage(Tree::Map& sections, const Scenario& scenario) {
  inside(std::get<Tree::Map>(inside(sections, "plan")), "shrinkage") =
      describe_by_interval(scenario.plan.shrinkage, scenario.system.arrivals).value;
}

void add_money(Tree::Map& sections, Money money) {
  if (money.is_per_implied && money.currency.empty()) money.per.clear();
  auto& cost = std::get<Tree::Map>(inside(sections, "cost"));
  for_each_field(money, [&](const Field& field, const std::string& text) {
    if (!text.empty()) cost.push_back({std::string(field.name), tree(text)});
  });
}

/// Bare numbers would be hard to read, and a small one is not taken for a time of day.
void write_hours_as_clock_times(Tree::Map& sections, const System& system) {
  const WallClock* clock = wall_clock_of(system.arrivals);
  if (clock == nullptr || !system.policy || !system.policy->schedule) return;
  for (Tree& hours : std::get<Tree::List>(inside(std::get<Tree::Map>(inside(sections, "policy")), "schedule"))) {
    for (const std::string_view key : {"from", "to"}) {
      auto& time = inside(std::get<Tree::Map>(hours.value), key);
      time = time_of_day_text(std::get<double>(time) / clock->day * 86'400);
    }
  }
}

Tree::Map describe_without_variants(const Scenario& scenario) {
  MapWriter map;
  map.add_text("name", scenario.name).add_text("description", scenario.description);
  map.add_text("time_unit", name(scenario.time_unit));
  add_system(map, scenario.system);
  map.add_section("constraints", describe_constraints(scenario.constraints));
  MapWriter search;
  for (const SearchField& field : scenario.search) search.add(field.path, describe_range(field));
  map.add_section("search", search.done());
  add_member(map, {}, scenario);
  Tree result = map.done();
  add_money(std::get<Tree::Map>(result.value), scenario.money);
  write_shrinkage(std::get<Tree::Map>(result.value), scenario);
  write_hours_as_clock_times(std::get<Tree::Map>(result.value), scenario.system);
  if (scenario.system.concurrency == 1) erase_path(result, parse_path("concurrency").steps);
  if (!applies(scenario.system, MetricKind::cost_batch)) erase_path(result, parse_path("cost.batch").steps);
  // Its keys are all here, and a stored result must not change when the file does.
  erase_path(result, parse_path("policy.manifest").steps);
  if (scenario.plan == PlanSettings{}) erase_path(result, parse_path("plan").steps);
  for (const std::string& path : scenario.left_out)
    erase_path(result, parse_path(path_identity(parse_path(path))).steps);
  return std::get<Tree::Map>(std::move(result.value));
}

/// The sections in which a variant differs. It inherits no search but that of the fields left out.
Tree describe_variant(const Scenario& variant, const Scenario& base, const Tree::Map& base_sections) {
  const Tree::Map sections = describe_without_variants(variant);
  MapWriter map;
  for (const auto& [key, section] : sections) {
    const auto old = find_entry(base_sections, key);
    if (old == base_sections.end() || old->value != section || key == "search") map.add(key, section);
  }
  for (const auto& [key, section] : base_sections) {
    if (find_entry(sections, key) != sections.end() || (key == "search" && base.left_out.empty())) continue;
    map.add(key, tree(key == "name" || key == "description" ? "" : "none"));
  }
  return map.done();
}

}  // namespace

bool Tree::operator==(const Tree& other) const { return value == other.value; }

Tree describe(const Distribution& distribution) {
  MapWriter map;
  map.add("type", type_name(distribution));
  std::visit([&](const auto& d) { add_parameters(map, d); }, distribution);
  return map.done();
}

Tree describe(const Arrivals& arrivals, const std::optional<Group>& group) {
  if (group) {
    Tree alone = describe(arrivals);
    std::get<Tree::Map>(alone.value).push_back({"group", describe_group(*group)});
    return alone;
  }
  MapWriter map;
  return std::visit(
      Overloaded{
          [](const Renewal& a) { return describe(a.gap); },
          [&](const MarkovRenewal& a) {
            return map.add_text("type", "markov_renewal").add("transitions", a.transitions).add("gaps", a.gaps).done();
          },
          [&](const Sequence& a) { return map.add_text("type", "sequence").add("gaps", a.gaps).done(); },
          [&](const Trace& a) {
            return map.add_text("type", "trace")
                .add_source(a.source)
                .add_period(a.periods.get())
                .add_factor(a.scale)
                .done();
          },
          [](const Profile& a) { return describe_profile(a); },
      },
      arrivals);
}

Tree describe(const Service& service, const Arrivals& arrivals) {
  return std::visit(Overloaded{
                        [](const Distribution& s) { return describe(s); },
                        [](const ServiceByState& s) { return MapWriter().add("by_state", s.by_state).done(); },
                        [&](const ServiceByInterval& s) { return describe_by_interval(s, arrivals); },
                        [](const ServiceTrace& s) {
                          MapWriter columns;
                          for (const auto& [column, time] : s.columns) columns.add(column, time);
                          return MapWriter()
                              .add_text("type", "trace")
                              .add_section("columns", columns.done())
                              .add_source(s.source)
                              .add_factor(s.scale)
                              .done();
                        },
                    },
                    service);
}

Tree describe(const Scenario& scenario) {
  Tree::Map sections = describe_without_variants(scenario);
  MapWriter variants;
  for (const Variant& variant : scenario.variants) {
    variants.add(variant.name, describe_variant(*variant.scenario, scenario, sections));
  }
  if (!scenario.variants.empty()) sections.insert(find_entry(sections, "run"), {"variants", variants.done()});
  if (!scenario.robust.empty()) sections.insert(find_entry(sections, "run"), {"robust", tree(scenario.robust)});
  return {std::move(sections)};
}

std::string_view name(TimeUnit unit) {
  constexpr std::array<std::string_view, 6> names{"", "ms", "s", "min", "h", "d"};
  return names.at(static_cast<std::size_t>(unit));
}

}  // namespace nstar::core
