#include "output/numbers.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <optional>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "input/numbers.hpp"
#include "model/describe.hpp"
#include "model/money.hpp"
#include "model/periods.hpp"

namespace nstar::core {
namespace {

/// Beyond these powers of ten, a row of zeros is harder to read than an exponent.
constexpr int smallest_plain_place = -9;
constexpr int largest_plain_place = 14;

int leading_place(double x) { return static_cast<int>(std::floor(std::log10(std::abs(x)))); }

/// The number rounded to a multiple of 10^place.
std::string to_place(double x, int place) {
  const double step = std::pow(10.0, place);
  const double rounded = std::round(x / step) * step;
  if (rounded == 0) return place < smallest_plain_place ? "0" : fmt::format("{:.{}f}", 0.0, std::max(-place, 0));
  const int leading = leading_place(rounded);
  if (leading < smallest_plain_place || leading > largest_plain_place) {
    return fmt::format("{:.{}e}", rounded, std::max(leading - place, 0));
  }
  return fmt::format("{:.{}f}", rounded, std::max(-place, 0));
}

/// An end of an interval, to two digits.
std::string rounded_outwards(double end, bool is_upper) {
  if (!std::isnormal(end)) return "0";
  constexpr double rounding = 1e-9;
  const double step = std::pow(10.0, leading_place(end) - 1);
  return format_number(step * (is_upper ? std::ceil(end / step - rounding) : std::floor(end / step + rounding)), 2);
}

struct Uncertainty {
  double half_width = 0;
  /// The power of ten of the last digit shown.
  int place = 0;
};

/// Takes the longer side of the interval. Nullopt if it is no more than rounding.
std::optional<Uncertainty> uncertainty_of(const Estimate& estimate) {
  const double side = half_width(estimate);
  if (!std::isnormal(side) || side <= 1e-9 * std::abs(estimate.value)) return {};
  // 0.3 computed as 0.30000000000000004 must not round up to 0.4, nor 0.29999999999999993 gain a digit.
  constexpr double rounding = 1e-6;
  int place = leading_place(side * (1 + rounding));
  if (side * (1 + rounding) < 3 * std::pow(10.0, place)) --place;
  const double step = std::pow(10.0, place);
  return Uncertainty{std::ceil(side / step - rounding) * step, place};
}

constexpr std::string_view decimal_digits = "0123456789";

/// The text with each run of digits and points rewritten.
std::string with_each_number(std::string_view text, std::string (*rewritten)(std::string)) {
  std::string result;
  for (std::size_t start = text.find_first_of(decimal_digits); start != std::string_view::npos;
       start = text.find_first_of(decimal_digits)) {
    const std::size_t end = std::min(text.find_first_not_of("0123456789.", start), text.size());
    result.append(text.substr(0, start)).append(rewritten(std::string(text.substr(start, end - start))));
    text.remove_prefix(end);
  }
  return result.append(text);
}

/// Nobody writes $4.4.
std::string with_whole_cents(std::string_view text) {
  return with_each_number(text, [](std::string number) {
    if (number.size() > 2 && number[number.size() - 2] == '.') number += '0';
    return number;
  });
}

/// As "$" and "US$" do, which stand before a number. "EUR" and "zł" stand after it.
bool ends_in_sign(std::string_view currency) {
  constexpr std::string_view first_sign = "\u20a0";  // Unicode's block of currency symbols
  constexpr std::string_view last_sign = "\u20cf";
  const std::string_view last = currency.substr(currency.size() - std::min(currency.size(), first_sign.size()));
  return (last >= first_sign && last <= last_sign) ||
         std::ranges::any_of(std::array{"$", "£", "¥", "฿"}, [&](const char* sign) { return last.ends_with(sign); });
}

/// A cost with neither a currency nor a time of its own is a figure like any other.
bool is_money(Dimension dimension, const Units& units) {
  return dimension == Dimension::cost_per_time && !(units.currency.empty() && units.cost_time.empty());
}

std::string per_time_unit(TimeUnit time_unit) {
  return fmt::format("per {}", time_unit == TimeUnit::none ? "unit time" : name(time_unit));
}

std::string per_cost_time(const Units& units) {
  return units.cost_time.empty() ? per_time_unit(units.time) : "per " + units.cost_time;
}

}  // namespace

Units::Units(const Scenario& scenario)
    : time(scenario.time_unit),
      currency(scenario.money.currency),
      cost_scale(cost_factor(scenario)),
      period(period_noun(scenario.system)) {
  if (const auto per = find_price_time(scenario.money.per); per && time != TimeUnit::none) cost_time = per->word;
}

double half_width(const Estimate& estimate) {
  return std::max(estimate.high - estimate.value, estimate.value - estimate.low);
}

std::string format_number(double value, int digits) {
  if (std::isinf(value)) return "unlimited";
  if (value == 0) return "0";
  const int leading = leading_place(value);
  if (leading < smallest_plain_place || leading > largest_plain_place) return fmt::format("{:.{}g}", value, digits);
  std::string text = fmt::format("{:.{}f}", value, std::max(digits - 1 - leading, 0));
  if (text.find('.') == std::string::npos) return text;
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text;
}

std::string format_count(Count count) {
  constexpr std::array<std::string_view, 5> words{"", " thousand", " million", " billion", " trillion"};
  auto value = static_cast<double>(count);
  std::size_t word = 0;
  for (; value >= 999.5 && word + 1 < words.size(); ++word) value /= 1000;
  return fmt::format("{}{}", format_number(value, 3), words.at(word));
}

std::string format_value(const Estimate& estimate) {
  const auto uncertainty = uncertainty_of(estimate);
  return uncertainty ? to_place(estimate.value, uncertainty->place) : format_number(estimate.value);
}

std::string format_estimate(const Estimate& estimate) {
  const auto uncertainty = uncertainty_of(estimate);
  if (!uncertainty) {
    // A share just short of all must not read as 100%.
    const bool is_nearly_all = estimate.value > 99.9999 && estimate.value < 100 - 1e-7;
    return format_number(estimate.value, is_nearly_all ? 9 : 6);
  }
  const std::string side = to_place(uncertainty->half_width, uncertainty->place);
  if (estimate.value == 0 && estimate.low == 0) return "< " + side;
  // A ± would suggest a lower end far below the true one, so a wide interval that leans upwards shows its ends.
  const double above = estimate.high - estimate.value;
  if (estimate.low >= 0 && above > estimate.value / 2 && above > 3 * (estimate.value - estimate.low)) {
    return fmt::format("{} ({} to {})", format_number(estimate.value, 2), rounded_outwards(estimate.low, false),
                       rounded_outwards(estimate.high, true));
  }
  return to_place(estimate.value, uncertainty->place) + " ± " + side;
}

std::optional<Units> by_the_hour(Units units) {
  if (!units.cost_time.empty() || (units.time != TimeUnit::s && units.time != TimeUnit::ms)) return {};
  units.cost_time = "hour";
  units.cost_scale = input::milliseconds_in(TimeUnit::h) / input::milliseconds_in(units.time);
  return units;
}

Estimate in_shown_unit(const Estimate& estimate, Dimension dimension, const Units& units) {
  const double factor = dimension == Dimension::share           ? 100
                        : dimension == Dimension::cost_per_time ? units.cost_scale
                                                                : 1;
  return {factor * estimate.value, factor * estimate.low, factor * estimate.high};
}

std::string format_shown(const Estimate& shown, Dimension dimension, const Units& units) {
  if (!is_money(dimension, units)) return format_estimate(shown);
  if (units.currency.empty()) return with_commas(format_estimate(shown));
  const double size = std::abs(shown.value);
  if (uncertainty_of(shown)) return with_commas(with_whole_cents(format_estimate(shown)));
  return with_commas(size < 1 ? with_whole_cents(format_number(shown.value, 3))
                              : to_place(shown.value, size < 1000 ? -2 : 0));
}

std::string with_commas(std::string_view text) {
  return with_each_number(text, [](std::string number) {
    for (std::size_t end = std::min(number.find('.'), number.size()); end > 3; end -= 3) number.insert(end - 3, ",");
    return number;
  });
}

std::string with_currency(const std::string& number, const Units& units) {
  if (units.currency.empty()) return number;
  if (!ends_in_sign(units.currency)) return number + " " + units.currency;
  return std::string(number).insert(std::min(number.find_first_of(decimal_digits), number.size()), units.currency);
}

std::string unit(Dimension dimension, const Units& units) {
  switch (dimension) {
    case Dimension::share:
      return "%";
    case Dimension::time:
      return std::string(name(units.time));
    case Dimension::rate:
      return per_time_unit(units.time);
    case Dimension::cost_per_time:
      return units.currency + (units.currency.empty() ? "" : " ") + per_cost_time(units);
    case Dimension::customers:
    case Dimension::servers:
    case Dimension::ratio:
      break;
  }
  return "";
}

std::string with_unit(const std::string& number, Dimension dimension, const Units& units) {
  if (dimension == Dimension::cost_per_time) return with_currency(number, units) + " " + per_cost_time(units);
  const std::string suffix = unit(dimension, units);
  return number + (suffix.empty() || dimension == Dimension::share ? "" : " ") + suffix;
}

std::string format_duration(double time, TimeUnit time_unit) {
  if (std::isinf(time)) return format_number(time);
  if (time_unit == TimeUnit::none || time <= 0) return format_time(time, 6, time_unit);
  for (const TimeUnit other : {TimeUnit::d, TimeUnit::h, TimeUnit::min, TimeUnit::s}) {
    // 0.123 h is plainer than any count of seconds.
    const bool is_smaller = other < time_unit;
    const double count = time * input::milliseconds_in(time_unit) / input::milliseconds_in(other);
    if (is_smaller && (time > 1 || count >= 60)) break;
    // 7.5 min is plainer than 450 s, but 1.5 min is no plainer than 90 s.
    const double plain = count > 2 ? std::round(2 * count) / 2 : std::round(count);
    if (std::abs(count - plain) <= 1e-9 * count) return format_time(plain, 6, other);
  }
  return format_time(time, 6, time_unit);
}

std::string format_time(double time, int digits, TimeUnit time_unit) {
  return with_unit(format_number(time, digits), Dimension::time, time_unit);
}

std::string joined(std::span<const std::string> parts, std::string_view separator) {
  return fmt::to_string(fmt::join(parts, separator));
}

std::string capitalised(std::string text) {
  if (!text.empty()) text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
  return text;
}

std::string uncapitalised(std::string text) {
  if (text.size() > 1 && std::isupper(static_cast<unsigned char>(text[1])) == 0) {
    text[0] = static_cast<char>(std::tolower(static_cast<unsigned char>(text[0])));
  }
  return text;
}

std::string format_plural(Count count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string format_quantity(const Estimate& estimate, Dimension dimension, const Units& units) {
  return with_unit(format_shown(in_shown_unit(estimate, dimension, units), dimension, units), dimension, units);
}

std::string format_quantity(double value, Dimension dimension, const Units& units) {
  return format_quantity(Estimate{value, value, value}, dimension, units);
}

std::string rounded_number(double value, Dimension dimension, const Units& units) {
  const double shown = in_shown_unit({value, value, value}, dimension, units).value;
  // A share just short of all must not read as 100%.
  if (!is_money(dimension, units)) return format_number(shown, dimension == Dimension::share && shown > 99.9 ? 6 : 3);
  if (!std::isnormal(shown)) return format_number(shown);
  const int place = leading_place(shown) - 2;
  if (units.currency.empty()) return with_commas(place > 0 ? to_place(shown, place) : format_number(shown, 3));
  return with_commas(
      with_whole_cents(place < -2 ? format_number(shown, 3) : to_place(shown, place == -1 ? -2 : place)));
}

std::string format_rounded(double value, Dimension dimension, const Units& units) {
  return with_unit(rounded_number(value, dimension, units), dimension, units);
}

std::string format_setting_value(const Setting& setting) {
  return setting.is_text() ? setting.text : format_number(setting.value);
}

std::string format_settings(const Settings& settings) {
  const auto text = [](const Setting& setting) { return setting.path + " = " + format_setting_value(setting); };
  return joined(mapped(settings, text), ", ");
}

}  // namespace nstar::core
