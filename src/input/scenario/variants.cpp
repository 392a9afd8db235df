// Reads `variants`, each as the document with some overrides.
#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "input/scenario/overrides.hpp"
#include "input/scenario/sections.hpp"

namespace nstar::core::input {
namespace {

std::vector<Override> read_overrides(const Item& variant) {
  std::vector<Override> overrides;
  std::map<std::string, NodePtr> seen;
  for (const Entry& entry : variant.entries("{servers: 6}")) {
    const Place& place = entry.key->place;
    Path path = place.blame([&] { return parse_path(entry.key->text); });
    if (has_word({"variants", "robust", "time_unit"}, path.steps.front())) {
      place.fail(fmt::format("a variant cannot set {}; set it at the top level", path.steps.front()));
    }
    const auto [earlier, is_new] = seen.emplace(path_identity(path), entry.key);
    if (!is_new) refuse_repeat(*entry.key, *earlier->second);
    overrides.push_back({std::move(path), entry.value});
  }
  return in_order_to_apply(std::move(overrides));
}

bool settles(const Path& changed, const std::string& left_out) {
  const std::string text = changed.text();
  return left_out.starts_with(text + ".") || path_identity(changed) == path_identity(parse_path(left_out)) ||
         (text == "policy.N" && is_bilevel_path(left_out)) || (left_out == "policy.N" && is_bilevel_path(text));
}

/// A variant is one setting. Of the search it keeps only the fields that would otherwise have no value.
NodePtr with_open_search(const NodePtr& document, const Scenario& base, const std::vector<Override>& overrides) {
  if (base.left_out.empty()) return without_node(document, "search");
  Node search = *find_node(document, "search");
  std::erase_if(search.entries, [&](const Entry& entry) {
    const std::string path = parse_path(entry.key->text).text();
    return std::count(base.left_out.begin(), base.left_out.end(), path) == 0 ||
           std::any_of(overrides.begin(), overrides.end(),
                       [&](const Override& one) { return settles(one.path, path); });
  });
  return with_node(document, "search", std::make_shared<const Node>(std::move(search)));
}

Scenario read_variant(const Item& document, const Scenario& base, const Item& variant) {
  const std::vector<Override> overrides = read_overrides(variant);
  Item changed = document;
  changed.node = with_open_search(document.node, base, overrides);
  for (const Override& change : overrides) {
    changed.node = apply_override(changed.node, change, *document.context.files, [&] { return base; });
  }
  Scenario scenario = read_searched_scenario(changed);
  if (const auto fault = find_lasting_fault(scenario)) {
    const Place& own = enclosing_node(changed.node, fault->path)->place;
    const Place& inherited = enclosing_node(document.node, fault->path)->place;
    const bool is_inherited = own.line == inherited.line && own.column == inherited.column;
    (is_inherited ? variant.node->place : own).fail(fmt::format("in {}, {}", variant.path, fault->message));
  }
  check_search(changed, scenario);
  if (are_different_currencies(scenario.money.currency, base.money.currency)) {
    variant.fail(fmt::format("{} has prices in {}, but the scenario's are in {}; give all in one currency",
                             variant.path, scenario.money.currency, base.money.currency));
  }
  return scenario;
}

}  // namespace

std::vector<Variant> read_variants(const Item& document, const Scenario& base) {
  const auto item = MapReader(document, Section::scenario).find("variants");
  if (!item) return {};
  const std::vector<Entry>& entries = item->entries("{One more server: {servers: 6}}");
  Item shared = document;
  shared.node = without_node(document.node, "variants");
  // Each variant is a copy of the scenario.
  const Count most = std::min(limits::candidates, 10 * limits::scenario_nodes / count_nodes(*shared.node));
  if (static_cast<Count>(entries.size()) > most) {
    item->fail(fmt::format("{} variants are past the limit of {} for a scenario of this size; compare fewer at a time",
                           entries.size(), most));
  }
  std::vector<Variant> variants;
  for (const auto& [key, value] : entries) {
    if (trimmed(key->text).empty()) key->place.fail("this variant's name is empty; give it one");
    const Item variant{value, "the variant " + in_quotes(key->text), item->context};
    variants.push_back({key->text, std::make_shared<const Scenario>(read_variant(shared, base, variant))});
  }
  return variants;
}

std::vector<std::string> read_robust(const Item& document, const std::vector<Variant>& variants) {
  const auto item = MapReader(document, Section::scenario).find("robust");
  if (!item || item->node->is_word("none") || (item->node->is_list() && item->node->entries.empty())) return {};
  const Words known = mapped(variants, [](const Variant& variant) { return std::string_view(variant.name); });
  std::vector<std::string> names;
  for (const Item& one : item->node->is_scalar() ? std::vector{*item} : item->items()) {
    const std::string& name = one.text();
    if (std::ranges::count(known, name) == 0) {
      one.fail(fmt::format("robust names {}, which is no variant; {}", in_quotes(name),
                           known.empty() ? "add it under variants, as in `variants: {Busier: {arrivals.rate: +20%}}`"
                                         : suggestion(name, known)));
    }
    if (std::ranges::count(names, name) > 0) one.fail(fmt::format("robust names {} twice; keep one", in_quotes(name)));
    names.push_back(name);
  }
  return names;
}

}  // namespace nstar::core::input
