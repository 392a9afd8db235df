#include "input/scenario/overrides.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "input/numbers.hpp"
#include "input/scenario/manifest_keys.hpp"
#include "input/scenario/sections.hpp"
#include "input/scenario/timing.hpp"
#include "input/scenario/yaml.hpp"
#include "model/classes.hpp"
#include "model/fields.hpp"
#include "model/validity.hpp"

namespace nstar::core::input {
namespace {

Steps timing_steps(const Path& path) { return Steps(path.steps).first(path.timing_depth); }

/// Whether the path is into a service whose mean goes by interval.
bool has_mean_by_interval(const Item& document, const Path& path) {
  const NodePtr means = find_node(find_node(document.node, timing_steps(path)), "mean");
  return !is_in_lone_distribution(path) && means && !means->is_scalar();
}

bool has_classes(const Item& document) { return MapReader(document, Section::scenario).has("classes"); }

/// A scenario that holds only the classes, and the service and patience that they take by default.
std::optional<Scenario> read_classes_alone(const Item& document) {
  const MapReader map(document, Section::scenario);
  Scenario scenario;
  try {
    read_traffic(map, scenario.system);
    if (const auto item = map.find("patience"); item && item->node->is_map())
      scenario.system.patience = read_distribution(*item);
  } catch (const InputError&) {
    return {};
  }
  return find_invalid_traffic(scenario.system) ? std::nullopt : std::optional(scenario);
}

/// Whether the path is into the arrivals or service of classes, or a class's own patience.
bool is_in_classes(const Item& document, const Path& path) {
  return path.section == Section::timing && has_word({"classes", "arrivals", "service"}, path.steps.front()) &&
         has_classes(document);
}

/// The document with this key of the classes as the scenario has it; of all of them, unless one is named.
NodePtr with_classes_of(Scenario scenario, NodePtr document, const std::string& key, const Place& place,
                        std::string_view only = "") {
  scenario.left_out.clear();
  const NodePtr described = make_node(describe(scenario), place);
  for (const CustomerClass& kind : scenario.system.classes) {
    const std::vector<std::string> steps{"classes", kind.name, key};
    const NodePtr own = find_node(described, steps);
    if (own && (only.empty() || same_key(only, kind.name))) document = with_node(document, steps, own);
  }
  if (key != "service" || !only.empty() || !uses_own_service(scenario.system)) return document;
  return with_node(document, key, find_node(described, key));
}

/// A scenario that holds only the distribution or process on the path, if that can be read.
std::optional<Scenario> read_timing_alone(const Item& document, const Path& path) {
  if (is_in_classes(document, path)) {
    std::optional<Scenario> classes = read_classes_alone(document);
    const bool is_new = classes && path.steps.front() == "classes" && !find_class(classes->system, path.steps[1]);
    return is_new ? std::nullopt : classes;
  }
  const NodePtr node = path.section == Section::timing ? find_node(document.node, timing_steps(path)) : nullptr;
  if (!node) return {};
  const std::string& section = path.steps.front();
  const Item item = document.child(node, section);
  Scenario scenario;
  System& system = scenario.system;
  const auto given = [&](const std::vector<std::string>& steps) { return find_node(document.node, steps); };
  const bool is_replayed = given({"service", "type"}) && given({"service", "type"})->is_word("trace");
  try {
    if (section == "arrivals" || find_node(node, "by_state") || (section == "service" && is_replayed) ||
        has_mean_by_interval(document, path)) {
      system.arrivals = read_arrivals(MapReader(document, Section::scenario).at("arrivals"));
      system.group = read_group(MapReader(document, Section::scenario).at("arrivals"));
      if (find_invalid(system.arrivals)) return {};
    }
    // Rows that are skipped for want of a service time are no part of the arrivals' rate.
    const bool may_thin_arrivals = is_replayed && (given({"arrivals", "missing"}) || given({"service", "missing"}));
    if (section == "service" || (section == "arrivals" && may_thin_arrivals)) {
      system.service = read_service(document.child(given({"service"}), "service"), system.arrivals);
    }
    if (is_in_lone_distribution(path)) {
      distribution_at(scenario, path.timing()) = read_time(item, *parse_path(path.timing()).field);
    }
  } catch (const InputError&) {
    return {};  // a later override may complete it; if none does, the final reading says what is wrong
  }
  return scenario;
}

Tree describe_timing(Scenario scenario, const Path& path) {
  if (is_in_lone_distribution(path)) return describe(distribution_at(scenario, path.timing()));
  const System& system = scenario.system;
  return path.timing() == "arrivals" ? describe(system.arrivals, system.group)
                                     : describe(system.service, system.arrivals);
}

std::vector<std::string> sibling(const Path& path, std::string_view key) {
  std::vector<std::string> steps = path.steps;
  steps.back() = key;
  return steps;
}

/// The document with the timing rebuilt around the new number, where writing that in would not do: the mean of a
/// uniform, say. Null where it would.
NodePtr reshaped(const Item& document, const Path& path, const Node& value) {
  if (path.section != Section::timing || !is_numeric(path.rule) || !value.is_scalar()) return nullptr;
  const std::string& key = path.steps.back();
  // Next to a fixed sd, a new mean would change the shape.
  const bool moves_sd = (key == "mean" || key == "rate") && find_node(document.node, sibling(path, "sd"));
  const bool rescales_means = key == "mean" && has_mean_by_interval(document, path);
  const bool is_of_classes = is_in_classes(document, path);
  const bool is_of_all_classes = is_of_classes && path.steps.front() != "classes";
  const bool is_written = find_node(document.node, path.steps) && !moves_sd && !rescales_means;
  if ((is_written && !is_of_all_classes) || has_word({"factor", "per", "period", "group"}, key)) return nullptr;
  const std::optional<Scenario> scenario = read_timing_alone(document, path);
  if (!scenario || (is_written && uses_own_service(scenario->system))) return nullptr;
  const Scenario changed =
      with(*scenario, {{path.text(), parse_value(value.text, path.rule, document.context.unit, path.text())}});
  if (is_of_classes) {
    return with_classes_of(changed, document.node, timing_steps(path).back(), value.place,
                           is_of_all_classes ? std::string_view() : path.steps[1]);
  }
  return with_node(document.node, timing_steps(path), make_node(describe_timing(changed, path), value.place));
}

/// The document with its arrivals scaled to the load.
NodePtr at_load(const Item& document, const Path& path, const NodePtr& value) {
  const double wanted = Item{value, path.text(), document.context}.number(path.rule);
  const Scenario scenario = read_searched_scenario(document);
  if (const auto fault = find_invalid_traffic(scenario.system)) throw ScenarioError(*fault);
  const Scenario scaled = with(scenario, {{path.text(), wanted}});
  if (has_classes(document)) return with_classes_of(scaled, document.node, "arrivals", value->place);
  const Tree arrivals = describe(scaled.system.arrivals, scaled.system.group);
  return with_node(document.node, "arrivals", make_node(arrivals, value->place));
}

/// A key of the arrivals other than their rate is changed in every class; or, if it is one of a file, in those that
/// have a file. Empty for any other change.
std::vector<Override> for_each_class(const Item& document, const Override& change) {
  const Path& path = change.path;
  if (path.steps.front() != "arrivals" || path.steps.size() == 1 || path_identity(path) == "arrivals.mean") return {};
  const auto classes = MapReader(document, Section::scenario).find("classes");
  if (!classes || !classes->node->is_map()) return {};
  const auto has_file = [](const Entry& kind) {
    return find_node(find_node(kind.value, "arrivals"), "file") != nullptr;
  };
  const bool is_for_files = path.steps[1] != "group" && std::ranges::any_of(classes->node->entries, has_file);
  std::vector<Override> changes;
  for (const Entry& kind : classes->node->entries) {
    if (kind.value->is_map() && (!is_for_files || has_file(kind)))
      changes.push_back({parse_path(class_path(kind.key->text, path.text())), change.value});
  }
  return changes;
}

/// Only a whole class can be added, so that a slip in a name does not make a new one.
void require_named_class(const NodePtr& document, const Override& change) {
  const std::vector<std::string>& steps = change.path.steps;
  const bool adds_one = steps.size() == 2 && !change.value->is_word("none");
  if (steps.front() != "classes" || steps.size() == 1 || adds_one || find_node(document, Steps(steps).first(2))) return;
  Words names;
  if (const NodePtr classes = find_node(document, "classes"); classes && classes->is_map()) {
    for (const Entry& entry : classes->entries) names.emplace_back(entry.key->text);
  }
  refuse("classes",
         fmt::format("there is no class {}; {}To add one, set all of classes.{} at once", in_quotes(steps[1]),
                     names.empty() ? "" : fmt::format("the classes are {}. ", listed(names, "and")), steps[1]));
}

/// The keys that the path's key replaces.
Words rivals_of(const Path& path) {
  const std::string& key = path.steps.back();
  if (path.text() == "policy.N") return {"p", "N1", "N2"};
  if (is_bilevel_path(path.text())) return {"N"};
  if (path.section != Section::timing) return {};
  Words twins = has_word({"cv", "sd"}, key) ? Words{"cv", "sd"} : Words{"mean", "rate", "value"};
  return std::erase(twins, key) > 0 ? twins : Words();
}

/// Whether `none` removes the key, which then has its default.
bool can_be_taken_out(const Path& path) {
  const bool is_of_class = path.section == Section::customer_class && has_word({"service", "cost"}, path.steps.back());
  return is_of_class || path.section == Section::policy || path.section == Section::batch;
}

}  // namespace

Override parse_override(std::string_view argument) {
  const Place place = place_of(fmt::format("--set {}", argument));
  const std::size_t equals = argument.find('=');
  if (equals == std::string_view::npos) place.fail("there is no value; write PATH=VALUE, such as policy.N=5");
  Path path = place.blame([&] { return parse_path(argument.substr(0, equals)); });
  const std::string_view text = trimmed(argument.substr(equals + 1));
  if (text.empty()) place.fail("the value is empty; give one after the =");
  const bool is_list = has_word({"file", "robust"}, path.steps.back()) && text.starts_with('[') && text.ends_with(']');
  const bool is_text = path.rule.quantity == Quantity::text && !is_list;
  return {std::move(path), is_text ? make_scalar(std::string(text), place) : parse_option_value(text, place)};
}

bool chooses_manifest(const Override& change) {
  const std::string path = change.path.text();
  return path == "policy.manifest" || (path == "policy" && find_node(change.value, "manifest"));
}

std::vector<Override> in_order_to_apply(std::vector<Override> changes) {
  const auto replaces_policy = [](const Override& change) { return change.path.text() == "policy"; };
  const auto first = std::find_if(changes.rbegin(), changes.rend(), replaces_policy).base();
  std::stable_partition(first, changes.end(), chooses_manifest);
  std::ranges::stable_sort(changes, {}, [](const Override& change) { return change.path.text() == load_path; });
  return changes;
}

NodePtr apply_override(const NodePtr& document, const Override& change, DataFiles& files,
                       const std::function<Scenario()>& original) {
  return change.value->place.blame([&] {
    const Path& path = change.path;
    NodePtr value = change.value;
    if (chooses_manifest(change)) {
      return with_manifest_keys(with_node(without_manifest_keys(document, files), path.steps, value), files);
    }
    require_named_class(document, change);
    if (const auto each = for_each_class(open_document(document, files), change); !each.empty()) {
      NodePtr changed = document;
      for (const Override& one : each) changed = apply_override(changed, one, files, original);
      return changed;
    }
    if (is_numeric(path.rule) && parse_relative(value->text)) {
      const double number = parse_setting(value->text, original(), path.rule, path.text());
      value = make_scalar(fmt::format("{}", number), value->place);
    }
    if (path.text() == load_path) return at_load(open_document(document, files), path, value);
    if (NodePtr rebuilt = reshaped(open_document(document, files), path, *value)) return rebuilt;
    if (value->is_word("none") && can_be_taken_out(path)) return without_node(document, path.steps);
    NodePtr changed = document;
    for (const std::string_view rival : rivals_of(path)) changed = without_node(changed, sibling(path, rival));
    return with_node(changed, path.steps, value);
  });
}

bool is_in_complete_timing(const Item& document, const Path& path) {
  return read_timing_alone(document, path).has_value();
}

}  // namespace nstar::core::input
