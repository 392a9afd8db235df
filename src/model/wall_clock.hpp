// What ties the time of a run to the clock and the calendar of its log.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace nstar::core {

inline constexpr std::array<std::string_view, 7> weekday_names{"monday", "tuesday",  "wednesday", "thursday",
                                                               "friday", "saturday", "sunday"};

struct WallClock {
  /// How much the data say of time 0. Each includes those before it.
  enum class Knows { time_of_day, weekday, date };

  static constexpr std::int64_t microseconds_a_day = 86'400'000'000;
  /// 5 January 1970. Data with no dates count their days from it.
  static constexpr std::int64_t first_monday = 4 * microseconds_a_day;

  /// What the clock of the earliest row shows at time 0, in microseconds since 1970.
  std::int64_t start = first_monday;
  /// The length of a day in the scenario's unit.
  double day = 86'400;
  Knows knows = Knows::weekday;
  /// How far that clock is ahead of UTC; none if the times do not say.
  std::optional<int> minutes_ahead = {};
  /// The log's IANA zone; empty if it names none.
  std::string zone = {};
  /// Whether the rows differ in their offsets from UTC.
  bool has_several_offsets = false;
  bool operator==(const WallClock&) const = default;
};

}  // namespace nstar::core
