#include "input/data/cell_numbers.hpp"

#include <array>
#include <cmath>
#include <limits>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "fields/read_double.hpp"

namespace nstar::core::input {
namespace {

constexpr std::array<std::int64_t, 19> powers_of_ten = [] {
  std::array<std::int64_t, 19> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers.at(i) = 10 * powers.at(i - 1);
  return powers;
}();

bool drop_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Moves the digits that start the text into the number, and counts them.
std::size_t take_digits(std::string_view& text, Decimal& number, bool after_mark) {
  constexpr std::int64_t most_with_room = (std::numeric_limits<std::int64_t>::max() - 9) / 10;
  std::size_t count = 0;
  for (; count < text.size() && is_digit(text[count]); ++count) {
    const bool fits = number.digits <= most_with_room;
    if (fits) number.digits = 10 * number.digits + (text[count] - '0');
    if (fits == after_mark) number.exponent += fits ? -1 : 1;
  }
  text.remove_prefix(count);
  return count;
}

bool drop_thousands_separator(std::string_view& text, char mark) {
  if (text.empty() || text.front() == mark) return false;
  // The last three are no-break spaces: in UTF-8, narrow, and in Latin-1.
  for (const std::string_view separator : {",", ".", " ", "'", "\u2019", "\u00a0", "\u202f", "\xa0"}) {
    if (drop_prefix(text, separator)) return true;
  }
  return false;
}

}  // namespace

double Decimal::value() const {
  const auto size = static_cast<std::size_t>(std::abs(exponent));
  if (std::abs(digits) < std::int64_t{1} << 53 && size < powers_of_ten.size()) {
    // Both are exact, so the result is rounded once.
    const auto power = static_cast<double>(powers_of_ten[size]);
    return exponent < 0 ? static_cast<double>(digits) / power : static_cast<double>(digits) * power;
  }
  const std::string text = fmt::format("{}e{}", digits, exponent);
  double rounded = exponent > 0 ? std::numeric_limits<double>::infinity() : 0;  // kept if out of range
  read_double(text, rounded);
  return rounded;
}

std::int64_t Decimal::ticks(int decimals) const {
  const int shift = exponent + decimals;
  if (std::abs(shift) >= static_cast<int>(powers_of_ten.size())) return 0;
  const std::int64_t power = powers_of_ten[static_cast<std::size_t>(std::abs(shift))];
  return shift >= 0 ? digits * power : digits / power;
}

std::optional<Decimal> parse_decimal(std::string_view text, char mark) {
  if (text.empty() || text.size() > 400) return {};
  bool negative = false;
  if (!is_digit(text.front()) && !drop_prefix(text, "+")) {
    negative = drop_prefix(text, "-") || drop_prefix(text, "\u2212");
  }
  Decimal number;
  std::size_t count = take_digits(text, number, false);
  if (count <= 3 && number.digits > 0) {
    while (drop_thousands_separator(text, mark)) {
      if (take_digits(text, number, false) != 3) return {};
    }
  }
  if (drop_prefix(text, {&mark, 1})) count += take_digits(text, number, true);
  if (count == 0) return {};
  if (drop_prefix(text, "e") || drop_prefix(text, "E")) {
    const int sign = !drop_prefix(text, "+") && drop_prefix(text, "-") ? -1 : 1;
    Decimal power;
    if (const std::size_t length = take_digits(text, power, false); length == 0 || length > 3) return {};
    number.exponent += sign * static_cast<int>(power.digits);
  }
  if (!text.empty()) return {};
  if (negative) number.digits = -number.digits;
  return number;
}

std::optional<Decimal> parse_any_decimal(std::string_view text) {
  const auto number = parse_decimal(text, '.');
  return number ? number : parse_decimal(text, ',');
}

std::pair<std::string_view, std::string_view> split_unit(std::string_view text) {
  const std::size_t word = text.find_last_of("0123456789 ") + 1;
  return {trimmed(text.substr(0, word)), text.substr(word)};
}

char evident_mark(std::string_view text) {
  const bool with_point = parse_decimal(text, '.').has_value();
  if (with_point == parse_decimal(text, ',').has_value()) return 0;
  return with_point ? '.' : ',';
}

}  // namespace nstar::core::input
