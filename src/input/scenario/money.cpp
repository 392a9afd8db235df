// Reads how money is to be shown, from `cost.currency` and `cost.per`, or else from how the prices are written.
#include "model/money.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "input/numbers.hpp"
#include "input/scenario/sections.hpp"

namespace nstar::core::input {
namespace {

bool is_code(std::string_view currency) {
  return std::ranges::all_of(currency, [](char letter) { return letter >= 'A' && letter <= 'z'; });
}

std::string read_currency(const Item& item) {
  constexpr std::size_t longest = 16;
  const std::string_view text = trimmed(item.text());
  if (text.size() > longest || printable(text) != text || text.find_first_of("0123456789") != std::string_view::npos)
    item.fail(fmt::format("{} is {}; give a sign or a code, such as $ or EUR", item.path, in_quotes(text)));
  return std::string(text);
}

std::string read_per(const Item& item) {
  const auto time = find_price_time(item.text());
  if (!time) item.fail(fmt::format("{} is {}; use h, d, month or year", item.path, in_quotes(item.text())));
  if (item.context.unit == TimeUnit::none)
    item.fail(fmt::format("{} needs a unit to convert from; set time_unit at the top level", item.path));
  return std::string(time->name);
}

/// The first sign and time among the prices say how money is shown, unless something already has.
void note_prices(const MapReader& cost, Money& money) {
  std::vector<std::string> seen{money.currency};
  for (const std::string_view key : cost.keys()) {
    if (!cost.rule(key).is_money) continue;
    const WrittenPrice price = split_price(cost.at(key).text());
    for (const std::string& other : seen) require_currency(cost.at(key), other);
    seen.push_back(price.sign);
    if (money.currency.empty()) money.currency = price.sign;
    if (const auto time = find_price_time(price.per); time && money.per.empty()) {
      money.per = time->name;
      money.is_per_implied = true;
    }
  }
}

}  // namespace

bool are_different_currencies(std::string_view one, std::string_view other) {
  // A code and a sign may name the same one, as may $ and US$.
  return is_code(one) == is_code(other) && !one.ends_with(other) && !other.ends_with(one);
}

void require_currency(const Item& amount, std::string_view currency) {
  const std::string sign = split_price(amount.text()).sign;
  if (!are_different_currencies(sign, currency)) return;
  amount.fail(fmt::format("{} is in {}, but other money here is in {}; give all prices in one currency", amount.path,
                          sign, currency));
}

Money read_money(const MapReader& cost) {
  Money money;
  if (const auto currency = cost.find("currency")) money.currency = read_currency(*currency);
  if (const auto per = cost.find("per")) money.per = read_per(*per);
  note_prices(cost, money);
  return money;
}

void read_class_money(const Item& classes, Money& money) {
  for (const auto& [name, kind] : classes.node->entries) {
    const NodePtr cost = kind->is_map() ? find_node(kind, "cost") : nullptr;
    if (cost) note_prices(MapReader(classes.child(kind, name->text).child(cost, "cost"), Section::class_cost), money);
  }
}

void read_wage_currency(const Item& shifts, Money& money) {
  for (const auto& [name, shift] : shifts.node->entries) {
    const NodePtr cost = shift->is_map() ? find_node(shift, "cost") : nullptr;
    if (!cost) continue;
    require_currency(shifts.child(shift, name->text).child(cost, "cost"), money.currency);
    if (money.currency.empty()) money.currency = split_price(cost->text).sign;
  }
}

}  // namespace nstar::core::input
