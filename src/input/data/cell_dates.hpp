// Dates and times of day as logs and spreadsheets write them. No locale or time-zone database is involved.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "model/wall_clock.hpp"

namespace nstar::core::input {

inline constexpr std::int64_t nanoseconds_a_second = 1'000'000'000;
inline constexpr std::int64_t nanoseconds_a_day = 86'400 * nanoseconds_a_second;

/// A date, a time of day or both, as written.
struct Stamp {
  bool has_date = false;
  bool has_year = true;
  int year = 0;
  int month = 0;
  int day = 0;
  /// As in 03/04/2024, whose first number is then under `day`.
  bool may_be_month_first = false;
  bool has_time = false;
  bool has_seconds = false;
  /// Nanoseconds after midnight.
  std::int64_t time = 0;
  /// Minutes ahead of UTC.
  std::optional<int> offset = {};
  /// A zone that is given only by name: "Europe/Paris" or "CET".
  std::string zone = {};

  /// Whether the date is the one that pandas, or a spreadsheet, gives a bare time of day.
  [[nodiscard]] bool has_dummy_date() const {
    return has_time && ((year == 1900 && month == 1 && day == 1) || (year == 1899 && month == 12 && day >= 30));
  }

  /// Days since 1970. Nothing for a date that does not exist, or is outside the years 1900 to 2189.
  [[nodiscard]] std::optional<std::int64_t> days(bool month_first) const;
};

std::optional<Stamp> parse_stamp(std::string_view text);

/// Moves past the digits of a fraction of a second.
std::int64_t take_nanoseconds(std::string_view& digits);

/// The seconds since 1970, written by a strftime pattern.
std::string format_moment(std::int64_t seconds, const char* pattern);

}  // namespace nstar::core::input
