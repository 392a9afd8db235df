// Dates and times of day as logs and spreadsheets write them. No locale or time-zone database is involved.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace nstar::core::input {

inline constexpr std::int64_t nanoseconds_a_second = 1'000'000'000;
inline constexpr std::int64_t nanoseconds_a_day = 86'400 * nanoseconds_a_second;

/// A date, a time of day or both, as written.
struct Stamp {
  bool has_date = false;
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
  std::optional<int> offset;

  /// Days since 1970. Nothing for a date that does not exist, or is outside the years 1900 to 2189.
  [[nodiscard]] std::optional<std::int64_t> days(bool month_first) const;
};

std::optional<Stamp> parse_stamp(std::string_view text);

}  // namespace nstar::core::input
