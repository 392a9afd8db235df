// A forecast with a row for each time of day, and a column for each day.
#pragma once

#include <string>
#include <vector>

#include "input/data/table.hpp"

namespace nstar::core::input {

struct DayColumn {
  const DataColumn* column;
  /// From 0 for the Monday of the first one's week.
  int day;
};

/// `names` may be the one word "all". Columns are on the days that they are named for, if all are dates or all are days
/// of the week, and otherwise on one day after another.
std::vector<DayColumn> find_day_columns(const DataTable& table, const std::vector<std::string>& names,
                                        const DataColumn& times);

/// Whether their names tell the days of the week, so that day 0 is a Monday.
bool are_days_of_the_week(const std::vector<DayColumn>& columns);

/// The day from which theirs count, in days since 1970, if their names are full dates.
std::optional<std::int64_t> monday_of(const std::vector<DayColumn>& columns);

}  // namespace nstar::core::input
