// Service times from a table: a column of durations, or the time between two columns.
#pragma once

#include <vector>

#include "input/data/times.hpp"

namespace nstar::core::input {

/// For bare durations whose unit neither the user nor their name gives: refuses to assume one where the table gives
/// ground to doubt it. `key` is how to give the unit.
void refuse_doubtful_unit(const Selection& rows, const DataColumn& column, TimeUnit assumed, std::string_view key);

/// Refuses a column that holds when service ended, and not how long it took. `arrivals` is the column of their times.
void refuse_end_times(const Selection& rows, const DataColumn& column, const DataColumn& arrivals,
                      const TimeRequest& request);

/// End less start for each selected row, in `unit`. A time of day that is before its start is on the next day.
std::vector<double> times_between(const Selection& rows, const DataColumn& start, const DataColumn& end,
                                  const TimeRequest& request, TimeUnit unit);

/// `start` is null unless the times run from that column to the one named.
std::shared_ptr<const DataSummary> service_summary(const Selection& rows, const DataColumn* start,
                                                   const std::string& column, const std::vector<double>& times,
                                                   TimeUnit unit);

}  // namespace nstar::core::input
