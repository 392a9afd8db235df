#include "input/scenario/sections.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "input/numbers.hpp"
#include "input/scenario/timing.hpp"

namespace nstar::core::input {
namespace {

void read_servers(const Item& item, const ValueRule& rule, System& system) {
  if (!item.node->is_list()) {
    system.servers = as_count(item.number(rule));
    return;
  }
  for (const double count : item.numbers(schedule_rule())) system.schedule.push_back(as_count(count));
  system.servers = *std::max_element(system.schedule.begin(), system.schedule.end());
}

Retrial read_retrial(const Item& item) {
  const MapReader map(item, Section::retrial);
  Retrial retrial{read_distribution(map.at("delay"))};
  map.read("probability", retrial.probability);
  map.read("after_abandon", retrial.after_abandon);
  return retrial;
}

std::optional<Bilevel> read_bilevel(const MapReader& map) {
  Words missing{"p", "N1", "N2"};
  if (std::erase_if(missing, [&](std::string_view key) { return map.has(key); }) == 0) return {};
  if (map.has("N")) map.at("N").fail("policy has both N and bi-level keys; keep either N, or p, N1 and N2");
  if (!missing.empty()) {
    map.self().fail(fmt::format("a bi-level policy needs all of p, N1 and N2; add {}", listed(missing, "and")));
  }
  return Bilevel{map.number("p"), map.count("N1"), map.count("N2")};
}

Policy read_policy(const Item& item) {
  const MapReader map(item, Section::policy);
  Policy policy;
  map.read("N", policy.n);
  policy.bilevel = read_bilevel(map);
  map.read("T", policy.t);
  map.read("D", policy.d);
  map.read("oldest_wait", policy.oldest_wait);
  map.read("poll", policy.poll);
  if (const auto setup = map.find("setup")) policy.setup = read_setup(*setup);
  map.read("idle_timeout", policy.idle_timeout);
  map.read("min_servers", policy.min_servers);
  map.read("per_server", policy.per_server);
  return policy;
}

Cost read_cost(const Item& item) {
  const MapReader map(item, Section::cost);
  Cost cost;
  map.read("holding", cost.holding);
  map.read("startup", cost.startup);
  map.read("server", cost.server);
  map.read("running", cost.running);
  map.read("loss", cost.loss);
  map.read("abandon", cost.abandon);
  return cost;
}

System read_system(const MapReader& map) {
  System system;
  system.arrivals = read_arrivals(map.at("arrivals"));
  system.service = read_service(map.at("service"), system.arrivals);
  if (const auto servers = map.find("servers")) read_servers(*servers, map.rule("servers"), system);
  map.read("waiting_room", system.waiting_room);
  if (const auto item = map.find("patience");
      item && !has_word({"never", "unlimited", "inf", ".inf"}, item->node->text)) {
    system.patience = read_distribution(*item);
  }
  if (const auto item = map.find("retrial")) system.retrial = read_retrial(*item);
  if (const auto item = map.find("policy")) system.policy = read_policy(*item);
  if (const auto item = map.find("cost")) system.cost = read_cost(*item);
  return system;
}

void read_bounds(const Item& item, Metric metric, std::vector<Constraint>& constraints) {
  if (!item.node->is_map() || item.node->entries.empty()) {
    item.fail(fmt::format("{} does not say which way the limit goes; write {{max: ...}} or {{min: ...}}", item.path));
  }
  const MapReader map(item, Section::bounds);
  if (is_service_level(metric.kind)) {
    metric.parameter = map.number("within");
  } else if (const auto within = map.find("within")) {
    within->fail(fmt::format("within applies only to a service level; remove it from {}", item.path));
  }
  if (!map.has("min") && !map.has("max")) item.fail(fmt::format("{} has no limit; add min or max", item.path));
  const auto limit = [&](std::string_view key) { return map.at(key).number(limit_rule(metric.kind)); };
  if (map.has("min")) constraints.push_back({metric, Constraint::Bound::min, limit("min")});
  if (map.has("max")) constraints.push_back({metric, Constraint::Bound::max, limit("max")});
  if (map.has("min") && map.has("max") && limit("min") > limit("max")) {
    map.at("min").fail(fmt::format("{}.min is above its max, so nothing can meet it; swap them", item.path));
  }
}

std::vector<Constraint> read_constraints(const Item& item) {
  std::vector<Constraint> constraints;
  std::map<Metric, NodePtr> seen;
  for (const Entry& entry : item.entries("{mean_wait: {max: 2}}")) {
    const Metric metric = entry.key->place.blame([&] { return find_metric(entry.key->text); });
    const auto [earlier, is_new] = seen.emplace(metric, entry.key);
    if (!is_new) refuse_repeat(*entry.key, *earlier->second);
    if (!entry.value->is_word("none")) read_bounds(item.child(entry.value, name(metric)), metric, constraints);
  }
  return constraints;
}

TransientSettings read_transient(const Item& item, const System& system) {
  const MapReader map(item, Section::transient);
  TransientSettings transient{map.numbers("times")};
  std::vector<double>& times = transient.times;
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  if (times.size() > limits::candidates) {
    map.at("times").fail(fmt::format("transient.times is past the limit of {} times; list fewer", limits::candidates));
  }
  map.read("initial", transient.initial);
  if (const Count capacity = system.servers + system.waiting_room; transient.initial > capacity) {
    map.at("initial").fail(fmt::format(
        "transient.initial is more than the station holds; use at most {} (servers + waiting_room)", capacity));
  }
  return transient;
}

RunSettings read_run(const Item& item) {
  const MapReader map(item, Section::run);
  RunSettings run;
  if (const auto seed = map.find("seed")) {
    run.seed = seed->node->place.blame([&] { return parse_seed_value(seed->text(), seed->path); });
  }
  map.read("precision", run.precision);
  map.read("confidence", run.confidence);
  map.read("tolerance", run.tolerance);
  map.read("max_customers", run.max_customers);
  map.read("customers", run.customers);
  return run;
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
  Scenario scenario;
  map.read("name", scenario.name);
  map.read("description", scenario.description);
  scenario.time_unit = document.context.unit;
  scenario.system = read_system(map);
  scenario.gives_servers = map.find("servers").has_value();
  if (const auto item = map.find("constraints")) scenario.constraints = read_constraints(*item);
  if (const auto item = map.find("transient")) scenario.transient = read_transient(*item, scenario.system);
  if (const auto item = map.find("plan")) MapReader(*item, Section::plan).read("shrinkage", scenario.plan.shrinkage);
  if (const auto item = map.find("run")) scenario.run = read_run(*item);
  return scenario;
}

}  // namespace nstar::core::input
