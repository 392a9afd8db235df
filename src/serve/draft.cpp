#include "serve/draft.hpp"

#include <cmath>

namespace nstar::core::serve {
namespace {

bool are_close(const Tree& one, const Tree& other) {
  constexpr double rounding = 2e-5;
  if (one.value.index() != other.value.index()) return false;
  const auto close_entries = [](const Tree::Entry& a, const Tree::Entry& b) {
    return a.key == b.key && are_close(a.value, b.value);
  };
  return std::visit(Overloaded{[&](const Tree::Map& map) {
                                 return std::ranges::equal(map, std::get<Tree::Map>(other.value), close_entries);
                               },
                               [&](const Tree::List& list) {
                                 return std::ranges::equal(list, std::get<Tree::List>(other.value), are_close);
                               },
                               [&](double number) {
                                 return std::abs(number - std::get<double>(other.value)) <= rounding * std::abs(number);
                               },
                               [&](const auto&) { return one == other; }},
                    one.value);
}

Tree system_sections(Scenario scenario) {
  scenario.variants.clear();
  scenario.money = {};
  Tree described = describe(scenario);
  std::erase_if(std::get<Tree::Map>(described.value), [](const Tree::Entry& one) { return is_about_study(one.key); });
  return described;
}

}  // namespace

bool describe_same_system(const Scenario& one, const Scenario& other) {
  return are_close(system_sections(one), system_sections(other));
}

}  // namespace nstar::core::serve
