// Numbers as logs and spreadsheets write them, read without rounding.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

namespace nstar::core::input {

inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// digits * 10^exponent. Digits past the 19th are dropped.
struct Decimal {
  std::int64_t digits = 0;
  int exponent = 0;

  [[nodiscard]] double value() const;
  /// The number of whole 10^-decimals in it, which must fit.
  [[nodiscard]] std::int64_t ticks(int decimals) const;
};

/// `mark` is the decimal mark, '.' or ','. The other one, a space or an apostrophe may stand between thousands.
std::optional<Decimal> parse_decimal(std::string_view text, char mark);

/// With either mark.
std::optional<Decimal> parse_any_decimal(std::string_view text);

/// "90 s" as "90" and "s".
std::pair<std::string_view, std::string_view> split_unit(std::string_view text);

/// The decimal mark, if the text is a number with just one of the two: ',' for "1,5" and for "1.000.000". Else 0.
char evident_mark(std::string_view text);

}  // namespace nstar::core::input
