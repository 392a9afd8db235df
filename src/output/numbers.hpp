// Numbers, units and lists as people read them.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "model/scenario.hpp"

namespace nstar::core {

/// To so many significant digits, with no trailing zeros; "unlimited" for infinity.
std::string format_number(double value, int digits = 6);

/// "950", "65.5 thousand", "12.6 million".
std::string format_count(Count count);

/// "129.5 ± 0.4": the half-width rounded up to one digit (two if it starts with 1 or 2), and the value to match.
/// An exact value has no ±, and an event that was never seen reads "< 0.00003". An interval that is wide, and
/// mostly above the value, gives its ends: "0.5 (0.4 to 140)".
std::string format_estimate(const Estimate& estimate);

/// The value alone, to the digits that the interval supports.
std::string format_value(const Estimate& estimate);

/// In the unit that `unit` names: a share is in percent.
Estimate in_shown_unit(const Estimate& estimate, Dimension dimension);

/// "min", "per min", "%"; empty if there is none.
std::string unit(Dimension dimension, TimeUnit time_unit);

/// A formatted number with its unit: "2 min", "80%".
std::string with_unit(const std::string& number, Dimension dimension, TimeUnit time_unit);

/// To so many significant digits, with the unit: "1.77 min".
std::string format_time(double time, int digits, TimeUnit time_unit);

std::string joined(std::span<const std::string> parts, std::string_view separator);

/// "1 server", "3 servers".
std::string format_plural(Count count, std::string_view noun);

/// The estimate with its unit: "1.772 ± 0.004 min", "76.2 ± 0.3%".
std::string format_quantity(const Estimate& estimate, Dimension dimension, TimeUnit time_unit);

/// The same for a number that is known exactly.
std::string format_quantity(double value, Dimension dimension, TimeUnit time_unit);

/// "policy.N1 = 4, policy.N2 = 5".
std::string format_settings(const Settings& settings);

/// Prices are quoted by the hour, and are hard to judge by the second. For such a unit, how many make an hour.
std::optional<double> hourly_factor(TimeUnit time_unit);

}  // namespace nstar::core
