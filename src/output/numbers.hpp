// Numbers, units and lists as people read them.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "model/scenario.hpp"

namespace nstar::core {

/// How a scenario's figures are shown.
struct Units {
  /// For figures that are not costs.
  Units(TimeUnit time_unit) : time(time_unit) {}
  Units(const Scenario& scenario);

  TimeUnit time;
  /// A sign or a code; empty for none.
  std::string currency;
  /// The time that costs are shown per, such as "month"; empty for the time unit.
  std::string cost_time;
  /// Takes a cost per time unit to one per that time.
  double cost_scale = 1;
  /// What one period of the arrivals is called.
  std::string period = "period";
};

/// To so many significant digits, with no trailing zeros; "unlimited" for infinity.
std::string format_number(double value, int digits = 6);

/// "950", "65.5 thousand", "12.6 million".
std::string format_count(Count count);

/// "129.5 ± 0.4": the half-width rounded up to one digit (two if it starts with 1 or 2), and the value to match.
/// An exact value has no ±, and an event that was never seen reads "< 0.00003". An interval that is wide, and
/// mostly above the value, gives its ends: "0.5 (0.4 to 140)".
std::string format_estimate(const Estimate& estimate);

/// The longer side of the interval.
double half_width(const Estimate& estimate);

/// The value alone, to the digits that the interval supports.
std::string format_value(const Estimate& estimate);

/// In the unit that `unit` names: a share is in percent, and a cost is per the time that the scenario asks for.
Estimate in_shown_unit(const Estimate& estimate, Dimension dimension, const Units& units);

/// format_estimate for a figure in that unit. Money is written as money is: "3,206 ± 12", "4.40".
std::string format_shown(const Estimate& shown, Dimension dimension, const Units& units);

/// A comma between the thousands of each number in the text.
std::string with_commas(std::string_view text);

/// "$40", "-$40", "40 EUR".
std::string with_currency(const std::string& number, const Units& units);

/// "min", "per min", "$ per month", "%"; empty if there is none.
std::string unit(Dimension dimension, const Units& units);

/// A formatted number with its unit: "2 min", "80%", "$3,206 per month".
std::string with_unit(const std::string& number, Dimension dimension, const Units& units);

/// To so many significant digits, with the unit: "1.77 min".
std::string format_time(double time, int digits, TimeUnit time_unit);

/// As people write it, where that is exact: "10 min" for 600 s and "7.5 min" for 450 s, but "90 s".
std::string format_duration(double time, TimeUnit time_unit);

std::string joined(std::span<const std::string> parts, std::string_view separator);

/// For the start of a sentence, and for its middle. "SD of wait" keeps its capitals.
std::string capitalised(std::string text);
std::string uncapitalised(std::string text);

/// "1 server", "3 servers".
std::string format_plural(Count count, std::string_view noun);

/// The estimate with its unit: "1.772 ± 0.004 min", "76.2 ± 0.3%".
std::string format_quantity(const Estimate& estimate, Dimension dimension, const Units& units);

/// The same for a number that is known exactly.
std::string format_quantity(double value, Dimension dimension, const Units& units);

/// The value alone, to about three digits, in the unit that is shown: "96.2", "3,880"; and with that unit: "96.2 s".
std::string rounded_number(double value, Dimension dimension, const Units& units);
std::string format_rounded(double value, Dimension dimension, const Units& units);

/// "4", "gamma".
std::string format_setting_value(const Setting& setting);

/// "policy.N1 = 4, policy.N2 = 5".
std::string format_settings(const Settings& settings);

/// Costs are hard to judge by the second. Where only the time unit makes them so, the same units with costs by the
/// hour.
std::optional<Units> by_the_hour(Units units);

}  // namespace nstar::core
