// The arrival times in a table, kept as whole numbers so that the gaps between them are exact.
#pragma once

#include <cstdint>
#include <optional>

#include "input/data/rows.hpp"

namespace nstar::core::input {

struct TimeRequest {
  /// Empty to find the one column that holds times.
  std::string_view column;
  /// Of bare numbers. If empty, epoch numbers show theirs by their size, and others are in the scenario's.
  std::string_view data_unit;
  TimeUnit scenario_unit = TimeUnit::none;
  /// Whether epoch numbers count as dates even with no scenario_unit.
  bool finds_unit = false;
  /// A column that is known to hold something else.
  std::string_view other_column = {};
  /// For a profile: 09:30 is a time of day.
  bool allows_no_seconds = false;
  /// For folding: times follow the clock when it changes for daylight saving.
  bool follows_clock = false;
  /// What messages tell the user to set.
  std::string_view column_key = "column";
  std::string_view unit_key = "unit";
};

struct LoggedTimes {
  const DataColumn* column = nullptr;
  /// For each selected row, in the file's order. Dates count from 1970, on the clock of the earliest row.
  std::vector<std::int64_t> ticks = {};
  /// A tick is 10^-decimals of `unit`, which is empty if unknown.
  int decimals = 0;
  std::string unit = {};
  bool is_number = false;
  /// Whether tick 0 is a midnight.
  bool has_clock = false;
  /// Whether the times say which day they are on.
  bool has_dates = false;
  /// The day of the week of tick 0, from 0 for Monday.
  int weekday = 0;

  /// Takes a number of ticks to a time in the unit. Equal times give equal results, however they were written.
  class Scale {
   public:
    Scale(const LoggedTimes& times, std::string_view to_unit);
    double operator()(std::int64_t count) const { return static_cast<double>(count) * times_ / over_; }

   private:
    double times_ = 1;
    double over_ = 1;
  };
};

/// Whether read_times could need the column's cells without being given its name.
bool may_hold_times(const DataColumn& column, bool column_is_named);

LoggedTimes read_times(const Selection& rows, const TimeRequest& request);

struct OrderedArrivals {
  /// The first is 0.
  Column gaps;
  /// Which selected row each arrival is; empty if they were in order. Ties keep the file's order.
  std::vector<std::uint32_t> order;

  /// From values in the file's order.
  [[nodiscard]] Column arrange(std::vector<double> values) const;
};

/// Throws if there are no two different times.
OrderedArrivals order_arrivals(const DataTable& table, const LoggedTimes& times, TimeUnit unit);

}  // namespace nstar::core::input
