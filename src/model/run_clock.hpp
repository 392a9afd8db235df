// Between the time of a run and what a clock on the wall shows, through changes of summer time. Both are in whole
// microseconds, so that hours which meet leave no gap between them.
#pragma once

#include <bitset>
#include <cmath>
#include <functional>
#include <vector>

#include "model/time_of_day.hpp"
#include "model/wall_clock.hpp"

namespace nstar::core {

/// Bit 0 is Monday.
using Weekdays = std::bitset<7>;

/// A time after time 0 of the run; or a reading of the clock, which counts from 1970.
using Moment = std::int64_t;
inline constexpr Moment one_second = 1'000'000;
inline constexpr Moment one_minute = 60 * one_second;

inline Moment moment_of_seconds(double seconds) { return std::llround(seconds) * one_second; }
inline constexpr Moment one_day = WallClock::microseconds_a_day;

/// Division that rounds down.
inline std::int64_t whole_times(Moment moment, Moment length) {
  return moment / length - (moment % length < 0 ? 1 : 0);
}
inline Moment midnight_of(Moment reading) { return whole_times(reading, one_day) * one_day; }
/// From 0 for Monday.
inline std::size_t weekday_of(Moment reading) {
  return static_cast<std::size_t>((whole_times(reading - WallClock::first_monday, one_day) % 7 + 7) % 7);
}

class RunClock {
 public:
  /// It follows the zone from time 0 to the end: that of the wall clock, unless another is named.
  RunClock(const WallClock& clock, Moment end, const std::optional<std::string>& other_zone = {});

  [[nodiscard]] Moment moment(double time) const;
  [[nodiscard]] double time(Moment moment) const { return static_cast<double>(moment) / microseconds_a_unit_; }

  [[nodiscard]] Moment reading_at(Moment moment) const;
  /// When the clock first shows this, or something later.
  [[nodiscard]] Moment moment_of(Moment reading) const;

  /// Calls visit(begin, end) for each time that these hours are in force, from time 0 to the end, in order.
  void for_each_spell(const OpeningHours& hours, const std::function<void(Moment, Moment)>& visit) const;

 private:
  /// A time in which the clock is not put forward or back.
  struct Part {
    Moment begin = 0;
    Moment end = 0;
    /// It shows this plus the moment.
    Moment reading_at_zero = 0;
  };

  double microseconds_a_unit_;
  std::vector<Part> parts_;
};

/// For a time in the scenario's unit.
Moment moment_in(const WallClock& clock, double time);

}  // namespace nstar::core
