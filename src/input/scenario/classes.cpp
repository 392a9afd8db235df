// Reads who arrives and what they need: `arrivals` and `service`, or `classes`.
#include "model/classes.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "input/data/shared_clock.hpp"
#include "input/scenario/sections.hpp"
#include "input/scenario/timing.hpp"

namespace nstar::core::input {
namespace {

/// A class as it is written.
struct ClassKeys {
  std::string name;
  MapReader map;
  /// The scenario's, unless the class has its own.
  Item service;
};

std::vector<ClassKeys> open_classes(const Item& item, const MapReader& scenario) {
  std::vector<ClassKeys> classes;
  std::vector<NodePtr> names;
  for (const auto& [name, value] : item.entries("{gold: {arrivals: {rate: 2}}, bulk: {arrivals: {rate: 5}}}")) {
    if (!is_class_name(name->text)) {
      name->place.fail(fmt::format("{} cannot name a class; use a word that is no number or metric, without . , = or +",
                                   in_quotes(name->text)));
    }
    for (const NodePtr& earlier : names) {
      if (same_key(earlier->text, name->text)) refuse_repeat(*name, *earlier);
    }
    names.push_back(name);
    if (value->is_word("none")) continue;
    if (std::ssize(classes) == limits::classes)
      name->place.fail(fmt::format("there are more classes than the limit of {}; merge some", limits::classes));
    const MapReader map(item.child(value, name->text), Section::customer_class);
    classes.push_back(
        {name->text, map, map.has("service") || !scenario.has("service") ? map.at("service") : scenario.at("service")});
  }
  if (classes.empty()) item.fail("classes has no class; add one, or give arrivals instead");
  return classes;
}

/// Of a log; null for any other arrivals, and for a log that has none.
NodePtr period_of_log(const ClassKeys& keys) {
  const NodePtr arrivals = keys.map.at("arrivals").node;
  const NodePtr type = find_node(arrivals, "type");
  const NodePtr period = find_node(arrivals, "period");
  return type && type->is_word("trace") && period && !period->is_word("none") ? period : nullptr;
}

/// A log gets the given `period` in place of its own.
CustomerClass read_class(const ClassKeys& keys, const NodePtr& period = nullptr) {
  const MapReader& map = keys.map;
  Item arrivals = map.at("arrivals");
  if (period_of_log(keys)) arrivals.node = without_node(arrivals.node, "period");
  if (period) arrivals.node = with_node(arrivals.node, "period", period);
  CustomerClass kind{keys.name, read_arrivals(arrivals), read_group(arrivals)};
  kind.service = read_service(keys.service, kind.arrivals);
  if (const auto patience = map.find("patience")) {
    kind.has_own_patience = true;
    if (!has_word({"never", "none", "unlimited"}, patience->node->text)) kind.patience = read_distribution(*patience);
  }
  if (const auto item = map.find("cost")) {
    const MapReader prices(*item, Section::class_cost);
    for_each_field(kind.cost, [&](const Field& field, std::optional<double>& price) {
      if (prices.has(field.name)) price = prices.number(field.name);
    });
  }
  return kind;
}

/// A `period` on any log holds for all. Null if none has one.
NodePtr common_period(const std::vector<ClassKeys>& classes) {
  NodePtr common;
  for (const ClassKeys& keys : classes) {
    const NodePtr period = period_of_log(keys);
    const auto length = [&](const NodePtr& node) {
      return keys.map.at("arrivals").child(node, "period").number(rules::period);
    };
    if (period && common && length(period) != length(common))
      period->place.fail("classes from logs share one clock, and so one period; give all the same, or give it once");
    if (period) common = period;
  }
  return common;
}

void read_classes(const Item& item, const MapReader& scenario, System& system) {
  const std::vector<ClassKeys> keys = open_classes(item, scenario);
  system.classes = mapped(keys, [](const ClassKeys& one) { return read_class(one); });
  try {
    if (const auto lead = leading_log(system.classes)) {
      if (const NodePtr period = common_period(keys)) system.classes[*lead] = read_class(keys[*lead], period);
      system.arrivals = merged_log(system.classes, *lead);
    }
    pool_arrivals(system);
  } catch (const ScenarioError& error) {
    throw enclosing_node(scenario.self().node, error.fault().path)->place.error(error.fault());
  }
  // Any other service than a plain distribution depends on the arrivals, so each class keeps what it has read.
  system.service = Deterministic{0};
  for (std::size_t k = 0; k < keys.size(); ++k) {
    std::optional<Service>& own = system.classes[k].service;
    if (!keys[k].map.has("service") && std::holds_alternative<Distribution>(*own))
      system.service = *std::exchange(own, {});
  }
}

}  // namespace

void read_traffic(const MapReader& scenario, System& system) {
  if (const auto classes = scenario.find("classes")) {
    if (const auto arrivals = scenario.find("arrivals")) {
      arrivals->fail(
          "there are both arrivals and classes, each of which has arrivals of its own; move these into a "
          "class, or set arrivals to none");
    }
    return read_classes(*classes, scenario, system);
  }
  system.arrivals = read_arrivals(scenario.at("arrivals"));
  system.group = read_group(scenario.at("arrivals"));
  system.service = read_service(scenario.at("service"), system.arrivals);
}

}  // namespace nstar::core::input
