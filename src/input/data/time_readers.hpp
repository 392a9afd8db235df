// The steps of read_times.
#pragma once

#include "input/data/cell_dates.hpp"
#include "input/data/times.hpp"

namespace nstar::core::input {

inline constexpr std::string_view stray_time = "is decades before the other rows; correct it or remove the row";

/// Cells that are dates, times of day or both.
LoggedTimes read_stamps(const Selection& rows, const DataColumn& column, const TimeRequest& request);

/// Cells that are bare numbers.
LoggedTimes read_numbers(const Selection& rows, const DataColumn& column, const TimeRequest& request);

/// Turns the dates of one column into days since 1970.
class DayReader {
 public:
  DayReader(const DataTable& table, const DataColumn& column, const TimeRequest& request)
      : table_(table), column_(column), request_(request) {}

  std::int64_t days(std::size_t row, const Stamp& stamp);

 private:
  [[nodiscard]] bool is_month_first(std::size_t doubtful_row) const;

  const DataTable& table_;
  const DataColumn& column_;
  const TimeRequest& request_;
  std::optional<bool> month_first_;
  /// For dates with no year: the day of the row before, and the days to add for each New Year that has passed.
  std::optional<std::int64_t> day_before_;
  std::int64_t past_years_ = 0;
};

struct RowDays {
  /// Since 1970, for each selected row. Empty if all have the same cell, and that is no date.
  std::vector<std::int32_t> days;
  bool has_year = true;
};
RowDays read_days(const Selection& rows, const DataColumn& dates, const TimeRequest& request);

/// The times must lie within a day.
void add_days(const RowDays& dates, LoggedTimes& times);

/// Puts the times on the clock of the zone. Those with no offset are taken to be on it already, and get its offsets.
void place_in_zone(const Selection& rows, std::string_view zone, const TimeRequest& request, LoggedTimes& times);

}  // namespace nstar::core::input
