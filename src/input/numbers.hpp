// Numbers as people write them: 1_000, 5/14, 80%, 90 s, 00:03:20, 120/h, unlimited. No locale is involved.
// Every function throws a ScenarioError whose message calls the value `label`.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "model/field_table.hpp"
#include "model/scenario.hpp"

namespace nstar::core::input {

/// The value in the scenario's time unit, checked against the rule. `unlimited` is infinity.
double parse_value(std::string_view text, const ValueRule& rule, TimeUnit unit, std::string_view label);

/// "$4/h" is the amount "4/h", with the sign "$", per "h". A part that is not there is empty.
struct WrittenPrice {
  std::string amount;
  std::string sign;
  std::string per;
};
WrittenPrice split_price(std::string_view text);

/// The factor that a signed percentage stands for: 1.2 for "+20%". Nothing for any other text.
std::optional<double> parse_relative(std::string_view text);

/// A value for the numeric field at `path`, where a signed percentage is relative to the scenario's value.
double parse_setting(std::string_view text, const Scenario& scenario, const ValueRule& rule, const std::string& path);

/// Exact up to 2^63 - 1, which a double is not.
std::uint64_t parse_seed_value(std::string_view text, std::string_view label);

/// From a short or long name: "min", "minutes".
TimeUnit parse_time_unit(std::string_view text, std::string_view label);

double milliseconds_in(TimeUnit unit);

/// The length of a day; infinite if there is no unit.
inline double day_in(TimeUnit unit) {
  return unit == TimeUnit::none ? infinity : milliseconds_in(TimeUnit::d) / milliseconds_in(unit);
}

/// The short name of a unit that a data file's numbers can have: a scenario's units, us and ns. Empty for other words.
std::string_view find_data_unit(std::string_view word);

/// For a short name from find_data_unit.
double nanoseconds_in(std::string_view data_unit);

}  // namespace nstar::core::input
