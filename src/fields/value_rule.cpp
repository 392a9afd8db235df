#include "fields/value_rule.hpp"

#include <fmt/format.h>

#include <cmath>

namespace nstar::core {
namespace {

std::string allowed_values(const ValueRule& rule) {
  std::string lower = fmt::format("{} {}", rule.min_excluded ? "above" : "at least", rule.min);
  if (rule.max == infinity) return lower;
  if (!rule.min_excluded && !rule.max_excluded) return fmt::format("between {} and {}", rule.min, rule.max);
  return fmt::format("{} and {} {}", lower, rule.max_excluded ? "below" : "at most", rule.max);
}

std::string range_advice(const ValueRule& rule, double value) {
  if (rule.quantity == Quantity::share && value > 1 && value <= 100 * std::max(rule.max, 1.0)) {
    return fmt::format("; for a percentage write {}%", value);
  }
  if (rule.quantity == Quantity::share || value <= rule.max) return "";
  return fmt::format("; {} is the limit{}", rule.max, rule.may_be_unlimited ? ", unless you write unlimited" : "");
}

}  // namespace

void check_value(const ValueRule& rule, std::string_view path, double value) {
  if (value == infinity) {
    if (rule.may_be_unlimited) return;
    refuse(path, fmt::format("{} cannot be unlimited; give a finite number, or leave it out", path));
  }
  const bool above_min = rule.min_excluded ? value > rule.min : value >= rule.min;
  const bool below_max = rule.max_excluded ? value < rule.max : value <= rule.max;
  if (!above_min || !below_max) {
    refuse(path, fmt::format("{} must be {}, not {}{}", path, allowed_values(rule), value, range_advice(rule, value)));
  }
  if (rule.quantity == Quantity::count && value != std::floor(value)) {
    refuse(path, fmt::format("{} must be a whole number, not {}; use {} or {}", path, value, std::floor(value),
                             std::ceil(value)));
  }
}

}  // namespace nstar::core
