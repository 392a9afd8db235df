// Reads `search`, and gives stand-in values to the searched fields that the document leaves out.
#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "input/scenario/overrides.hpp"
#include "input/scenario/ranges.hpp"
#include "input/scenario/sections.hpp"
#include "model/capacity.hpp"
#include "model/features.hpp"
#include "model/fields.hpp"
#include "model/validity.hpp"

namespace nstar::core::input {
namespace {

constexpr std::size_t most_searched_fields = 100;

struct Searched {
  Path path;
  Place place;
  SearchField field;
};

void read_range(const Item& item, ValueRule rule, SearchField& field) {
  const MapReader map(item, Section::range);
  rule.may_be_unlimited = false;
  field.kind = SearchField::Kind::range;
  field.min = map.at("min").number(rule);
  field.max = map.at("max").number(rule);
  if (field.min > field.max) {
    map.at("min").fail(fmt::format("{}.min ({}) is above its max ({}); swap them", item.path, field.min, field.max));
  }
  if (const auto step = map.find("step")) field.step = step->number(step_rule(rule));
}

SearchField read_search_field(const Item& item, const Path& path) {
  SearchField field;
  field.path = path.text();
  if (item.node->is_map()) {
    read_range(item, path.rule, field);
  } else if (item.node->is_list()) {
    field.kind = SearchField::Kind::list;
    std::set<double> seen;
    for (const double value : item.numbers(path.rule)) {
      if (seen.insert(value).second) field.values.push_back(value);
    }
  } else if (!item.node->is_word("auto")) {
    item.fail(fmt::format("{} is {}; write auto, a list such as [2, 5], or a range such as {{min: 1, max: 12}}",
                          item.path, in_quotes(item.text())));
  }
  return field;
}

/// 1 for a field whose values the search itself chooses.
double count_points(const SearchField& field, const ValueRule& rule) {
  if (field.kind == SearchField::Kind::list) return static_cast<double>(field.values.size());
  const bool is_grid = field.kind == SearchField::Kind::range && (field.step || rule.quantity == Quantity::count);
  return is_grid ? grid_size(field.min, field.max, field.step.value_or(1)) : 1;
}

std::vector<Searched> read_search(const Item& document) {
  const auto item = MapReader(document, Section::scenario).find("search");
  if (!item) return {};
  std::vector<Searched> search;
  std::vector<Path> paths;
  for (const Entry& entry : item->entries("{policy.N: auto}")) {
    entry.key->place.blame([&] {
      const Path path = parse_system_path(entry.key->text);
      check_distinct(path, paths);
      if (entry.value->is_word("none")) return;
      if (paths.size() == most_searched_fields) {
        refuse("", fmt::format("search is past the limit of {} fields; search fewer", most_searched_fields));
      }
      paths.push_back(path);
      search.push_back({path, entry.key->place, read_search_field(item->child(entry.value, path.text()), path)});
      // A space that is too large to enumerate is searched, so only each field's own grid is limited.
      check_grid_size(count_points(search.back().field, path.rule));
    });
  }
  return search;
}

/// Whether a real autoscaler has a value for the field that the document does not give: a default, or its manifest's.
bool autoscaler_supplies(const Item& document, const Path& path) {
  const Feature feature = path.field->feature;
  if (feature != Feature::min_servers && !Features{feature}.is_within(timed_policies)) return false;
  const NodePtr policy = find_node(document.node, "policy");
  const NodePtr manifest = find_node(policy, "manifest");
  if (manifest && !manifest->is_word("none")) return true;
  const NodePtr type = find_node(policy, "type");
  if (!type) return false;
  return type->is_word("knative") || ((type->is_word("hpa") || type->is_word("keda")) && path.field->name != "target");
}

bool is_left_out(const Item& document, const Path& path) {
  const auto gives = [&](const std::vector<std::string>& steps) {
    const NodePtr node = find_node(document.node, steps);
    return node && !node->is_word("none");
  };
  const std::string text = path.text();
  if (gives(path.steps) || list_index(path.steps.back())) return false;
  if (path.section == Section::timing) return !is_in_complete_timing(document, path);
  // Today's setting may be a plain threshold where the search is bi-level, or the other way round.
  if (is_bilevel_path(text)) return !gives({"policy", "N"});
  if (text == "policy.N") return !gives({"policy", "p"}) && !gives({"policy", "N1"}) && !gives({"policy", "N2"});
  // An entry of a list may lack a key, but the entry must be there.
  if (path.section == Section::warm_hours || path.section == Section::scaling_limit) {
    return gives({path.steps.begin(), path.steps.end() - 1}) && path.rule.quantity == Quantity::count;
  }
  if (text == "batch.max") return true;
  return path.section == Section::policy && !autoscaler_supplies(document, path);
}

/// The least and greatest value of a field; for `auto`, two that are far apart.
std::pair<double, double> extremes(const SearchField& field, const ValueRule& rule) {
  if (field.kind == SearchField::Kind::range) return {field.min, field.max};
  if (field.kind == SearchField::Kind::automatic) return {1, std::min(rule.max, 1e6)};
  const auto [least, greatest] = std::minmax_element(field.values.begin(), field.values.end());
  return {*least, *greatest};
}

double stand_in(const Searched& searched) {
  const auto [least, greatest] = extremes(searched.field, searched.path.rule);
  const std::string& key = searched.path.steps.back();
  if (searched.field.kind == SearchField::Kind::automatic) return key == "shape" ? 2 : least;
  // A mean or cv of 0 would turn the distribution into a constant, and lose its family.
  return least == 0 || key == "N2" || key == "max" ? greatest : least;
}

bool is_valid_with(const Scenario& scenario, const Settings& settings) {
  try {
    return !find_invalid(with(scenario, settings).system);
  } catch (const ScenarioError&) {
    return false;
  }
}

}  // namespace

Scenario read_searched_scenario(const Item& document) {
  const std::vector<Searched> search = read_search(document);
  Item completed = document;
  std::vector<std::string> left_out;
  for (const Searched& searched : search) {
    if (!is_left_out(document, searched.path)) continue;
    left_out.push_back(searched.field.path);
    const NodePtr value = make_scalar(fmt::format("{}", stand_in(searched)), searched.place);
    completed.node = with_node(completed.node, searched.path.steps, value);
  }
  Scenario scenario = read_sections(completed);
  scenario.left_out = std::move(left_out);
  const bool is_valid = search.empty() || !find_invalid(scenario.system);
  for (const Searched& searched : search) {
    scenario.search.push_back(searched.field);
    // A default that breaks a rule, such as one server for a threshold of 4 with no room, is not today's setting.
    const bool has_default = has_word({"servers", "waiting_room", "retrial.after_abandon"}, searched.field.path);
    if (!is_valid && has_default && !find_node(document.node, searched.path.steps)) {
      scenario.left_out.push_back(searched.field.path);
    }
  }
  return scenario;
}

std::optional<Fault> find_lasting_fault(const Scenario& scenario) {
  std::optional<Fault> fault = find_invalid(scenario.system);
  if (!fault) return {};
  // A malformed chain has no rate that a setting could rescale.
  if (std::holds_alternative<MarkovRenewal>(scenario.system.arrivals) && find_invalid(scenario.system.arrivals)) {
    return fault;
  }
  // An autoscaler's settings can rule one another out, and a search is one way to mend that. Other commands refuse it.
  const bool may_be_mended = has_autoscaler(scenario.system) && scenario.gives_servers;
  std::vector<Settings> corners(1);
  for (const SearchField& field : scenario.search) {
    const bool is_open = may_be_mended || std::ranges::count(scenario.left_out, field.path) > 0;
    if (!is_open || corners.size() > 256) continue;
    const auto [least, greatest] = extremes(field, parse_path(field.path).rule);
    for (std::size_t i = corners.size(); i-- > 0;) {
      corners.push_back(corners[i]);
      corners[i].push_back({field.path, least});
      corners.back().push_back({field.path, greatest});
    }
  }
  const auto mends = [&](const Settings& corner) { return is_valid_with(scenario, corner); };
  return std::any_of(corners.begin(), corners.end(), mends) ? std::nullopt : fault;
}

void check_search(const Item& document, const Scenario& scenario) {
  const std::vector<Searched> search = read_search(document);
  const std::vector<Path> paths = mapped(search, &Searched::path);
  for (const Searched& searched : search) searched.place.blame([&] { check_applies(searched.path, paths, scenario); });
}

}  // namespace nstar::core::input
