// A column of times, kept as whole numbers so that the gaps between them are exact.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "input/data/rows.hpp"
#include "input/data/time_column.hpp"

namespace nstar::core::input {

struct LoggedTimes {
  const DataColumn* column = nullptr;
  /// For each selected row, in the file's order, on that row's own clock.
  std::vector<std::int64_t> ticks = {};
  /// The minutes by which each row's clock is ahead of UTC. Empty if all are on one clock.
  std::vector<std::int16_t> offsets = {};
  /// A tick is 10^-decimals of `unit`, which is empty if unknown.
  int decimals = 0;
  std::string unit = {};
  /// The unit of the cells, if they are numbers of a known one.
  std::string unit_of_cells = {};
  /// Whether tick 0 is a midnight.
  bool has_clock = false;
  /// Whether the times say which day they are on; whether they need no other column for that; and whether the days
  /// are those of a known year.
  bool has_dates = false;
  bool has_own_dates = false;
  bool has_year = true;
  /// The day of tick 0, counted from 1 January 1970.
  std::int64_t first_day = 0;
  /// The IANA zone that the clocks are those of; empty if none is named.
  std::string zone = {};

  /// Takes a number of ticks to a time in the unit. Equal times give equal results, however they were written.
  class Scale {
   public:
    Scale(const LoggedTimes& times, std::string_view to_unit);
    double operator()(std::int64_t count) const { return static_cast<double>(count) * times_ / over_; }

   private:
    double times_ = 1;
    double over_ = 1;
  };

  /// The day of the week of tick 0, from 0 for Monday.
  [[nodiscard]] int weekday() const;

  /// A tick as nanoseconds since 1970, or since midnight if there are no dates. The times must have a clock.
  [[nodiscard]] std::int64_t nanoseconds(std::int64_t tick) const;

  /// A reading of that clock in seconds, as its date, if the times have dates, and the time of day by the pattern.
  [[nodiscard]] std::string clock_text(std::int64_t seconds, const char* time_pattern) const;

  /// Makes every tick such a nanosecond.
  void count_nanoseconds();

  /// Moves the times to the clock of the earliest. With `follows_clock`, they stay on clocks that are an hour apart at
  /// most, as summer time makes them.
  void join_clocks(bool follows_clock);
};

LoggedTimes read_times(const Selection& rows, const DataColumn& column, const TimeRequest& request);

}  // namespace nstar::core::input
