#include "output/numbers.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "input/numbers.hpp"
#include "model/describe.hpp"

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
  const double half_width = std::max(estimate.high - estimate.value, estimate.value - estimate.low);
  if (!std::isnormal(half_width) || half_width <= 1e-9 * std::abs(estimate.value)) return {};
  // 0.3 computed as 0.30000000000000004 must not round up to 0.4, nor 0.29999999999999993 gain a digit.
  constexpr double rounding = 1e-6;
  int place = leading_place(half_width * (1 + rounding));
  if (half_width * (1 + rounding) < 3 * std::pow(10.0, place)) --place;
  const double step = std::pow(10.0, place);
  return Uncertainty{std::ceil(half_width / step - rounding) * step, place};
}

}  // namespace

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
  const std::string half_width = to_place(uncertainty->half_width, uncertainty->place);
  if (estimate.value == 0 && estimate.low == 0) return "< " + half_width;
  // A ± would suggest a lower end far below the true one, so a wide interval that leans upwards shows its ends.
  const double above = estimate.high - estimate.value;
  if (estimate.low >= 0 && above > estimate.value / 2 && above > 3 * (estimate.value - estimate.low)) {
    return fmt::format("{} ({} to {})", format_number(estimate.value, 2), rounded_outwards(estimate.low, false),
                       rounded_outwards(estimate.high, true));
  }
  return to_place(estimate.value, uncertainty->place) + " ± " + half_width;
}

std::optional<double> hourly_factor(TimeUnit time_unit) {
  if (time_unit != TimeUnit::s && time_unit != TimeUnit::ms) return {};
  return input::milliseconds_in(TimeUnit::h) / input::milliseconds_in(time_unit);
}

Estimate in_shown_unit(const Estimate& estimate, Dimension dimension) {
  const double factor = dimension == Dimension::share ? 100 : 1;
  return {factor * estimate.value, factor * estimate.low, factor * estimate.high};
}

std::string unit(Dimension dimension, TimeUnit time_unit) {
  switch (dimension) {
    case Dimension::share:
      return "%";
    case Dimension::time:
      return std::string(name(time_unit));
    case Dimension::rate:
    case Dimension::cost_per_time:
      return fmt::format("per {}", time_unit == TimeUnit::none ? "unit time" : name(time_unit));
    case Dimension::customers:
    case Dimension::servers:
    case Dimension::ratio:
      break;
  }
  return "";
}

std::string with_unit(const std::string& number, Dimension dimension, TimeUnit time_unit) {
  const std::string suffix = unit(dimension, time_unit);
  return number + (suffix.empty() || dimension == Dimension::share ? "" : " ") + suffix;
}

std::string format_time(double time, int digits, TimeUnit time_unit) {
  return with_unit(format_number(time, digits), Dimension::time, time_unit);
}

std::string joined(std::span<const std::string> parts, std::string_view separator) {
  return fmt::to_string(fmt::join(parts, separator));
}

std::string format_plural(Count count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string format_quantity(const Estimate& estimate, Dimension dimension, TimeUnit time_unit) {
  return with_unit(format_estimate(in_shown_unit(estimate, dimension)), dimension, time_unit);
}

std::string format_quantity(double value, Dimension dimension, TimeUnit time_unit) {
  return format_quantity(Estimate{value, value, value}, dimension, time_unit);
}

std::string format_settings(const Settings& settings) {
  const auto text = [](const Setting& setting) { return setting.path + " = " + format_number(setting.value); };
  return joined(mapped(settings, text), ", ");
}

}  // namespace nstar::core
