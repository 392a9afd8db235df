// The values that a field may hold.
#pragma once

#include <string_view>

#include "fields/limits.hpp"

namespace nstar::core {

/// What a single value is. A cost per time is a `rate`.
enum class Quantity { none, text, flag, count, number, share, duration, rate };

struct ValueRule {
  Quantity quantity = Quantity::none;
  double min = 0;
  double max = infinity;
  bool min_excluded = false;
  bool max_excluded = false;
  bool may_be_unlimited = false;
  /// It may then carry a currency's sign, and be per month or year.
  bool is_money = false;
  /// A duration since midnight, which may be written as on a clock.
  bool is_time_of_day = false;
};

namespace rules {
using Q = Quantity;
inline constexpr auto most_servers = static_cast<double>(limits::servers);
inline constexpr ValueRule map{};
inline constexpr ValueRule map_or_never{.may_be_unlimited = true};
inline constexpr ValueRule text{Q::text};
inline constexpr ValueRule flag{Q::flag};
inline constexpr ValueRule number{Q::number};
inline constexpr ValueRule positive{.quantity = Q::number, .min_excluded = true};
inline constexpr ValueRule logarithm{Q::number, -200, 200};
inline constexpr ValueRule cv{Q::number, 0, limits::cv};
inline constexpr ValueRule share{Q::share, 0, 1};
inline constexpr ValueRule part{.quantity = Q::share, .max = 1, .max_excluded = true};
inline constexpr ValueRule open_share{.quantity = Q::share, .max = 1, .min_excluded = true, .max_excluded = true};
inline constexpr ValueRule confidence{.quantity = Q::share, .min = 0.5, .max = 1, .max_excluded = true};
inline constexpr ValueRule duration{Q::duration};
inline constexpr ValueRule duration_or_never{.quantity = Q::duration, .may_be_unlimited = true};
inline constexpr ValueRule time_of_day{.quantity = Q::duration, .is_time_of_day = true};
inline constexpr ValueRule period{.quantity = Q::duration, .min_excluded = true};
inline constexpr ValueRule per_time{Q::rate};
inline constexpr ValueRule price{.quantity = Q::number, .is_money = true};
inline constexpr ValueRule price_per_time{.quantity = Q::rate, .is_money = true};
inline constexpr ValueRule rate{.quantity = Q::rate, .min_excluded = true};
inline constexpr ValueRule count{Q::count, 0, most_servers};
inline constexpr ValueRule threshold{Q::count, 1, most_servers};
inline constexpr ValueRule servers{.quantity = Q::count, .min = 1, .max = most_servers, .may_be_unlimited = true};
inline constexpr ValueRule places{.quantity = Q::count, .max = most_servers, .may_be_unlimited = true};
inline constexpr ValueRule present{Q::count, 0, static_cast<double>(limits::present)};
inline constexpr ValueRule customers{Q::count, 1, 1e15};
inline constexpr ValueRule seed{Q::count};
}  // namespace rules

inline bool is_numeric(const ValueRule& rule) { return rule.quantity >= Quantity::count; }

/// Throws ScenarioError, blaming `path`, if the value breaks the rule.
void check_value(const ValueRule& rule, std::string_view path, double value);

}  // namespace nstar::core
