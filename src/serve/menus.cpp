#include "serve/menus.hpp"

#include "model/describe.hpp"
#include "model/path.hpp"
#include "model/slots.hpp"

namespace nstar::core::serve {
namespace {

/// A description leaves these out unless they are given.
Scenario with_choices_stated(Scenario scenario) {
  scenario.variants.clear();  // they have no menus, and each would be described whole
  System& system = scenario.system;
  system.routing = system.concurrency > 1 ? std::optional(effective_routing(system)) : std::nullopt;
  if (!system.classes.empty() && !system.discipline) system.discipline = Discipline::priority;
  if (system.retrial && !system.retrial->discipline) system.retrial->discipline = Retrial::Who::each;
  return scenario;
}

void add_menus(std::vector<Menu>& menus, const std::string& path, const Tree& part) {
  if (const auto* map = std::get_if<Tree::Map>(&part.value)) {
    for (const auto& [key, value] : *map) add_menus(menus, join_path(path, key), value);
  }
  const auto* word = std::get_if<std::string>(&part.value);
  // Each type of controller has keys of its own, so one word cannot change it.
  if (word == nullptr || path == "policy.type") return;
  const Field& field = *parse_path(path).field;
  if (!field.choices.empty())
    menus.push_back({path, std::string(field.description), split_words(field.choices, ' '), *word});
}

}  // namespace

std::vector<Menu> menus_of(const Scenario& scenario) {
  std::vector<Menu> menus;
  const Tree described = describe(with_choices_stated(scenario));
  for (const auto& [key, section] : std::get<Tree::Map>(described.value)) {
    if (has_word({"discipline", "routing", "retrial", "policy"}, key)) add_menus(menus, key, section);
  }
  return menus;
}

}  // namespace nstar::core::serve
