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

template <class Test>
bool agree_in_sections(const Scenario& one, const Scenario& other, const Test& counts) {
  const auto sections = [&](Scenario scenario) {
    scenario.variants.clear();
    scenario.money = {};
    Tree described = describe(scenario);
    std::erase_if(std::get<Tree::Map>(described.value), [&](const Tree::Entry& entry) { return !counts(entry.key); });
    return described;
  };
  return are_close(sections(one), sections(other));
}

}  // namespace

bool describe_same_system(const Scenario& one, const Scenario& other) {
  return agree_in_sections(one, other, [](std::string_view key) { return !is_about_study(key); });
}

bool describe_same_question(const Scenario& one, const Scenario& other) {
  return agree_in_sections(one, other, [](std::string_view key) { return key == "constraints" || key == "run"; });
}

}  // namespace nstar::core::serve
