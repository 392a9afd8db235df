// One log read by itself, with no scenario to name its columns.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/error.hpp"
#include "input/files.hpp"
#include "input/memory_table.hpp"
#include "model/scenario.hpp"

namespace nstar::core {

struct LogRequest {
  /// Its files may be "-" for standard input. With no column, the log must have just one that can hold the arrivals.
  /// Its unit is not used.
  DataSource source;
  /// The service times, if any.
  std::string service_column = {};
  /// The unit of bare numbers in both columns, if known. A unit in the name of the service column overrides it.
  TimeUnit unit = TimeUnit::none;
  /// The unit of the service column alone, as a short name.
  std::string service_unit = {};
  FileReader read_file = read_local_file;
  MemoryTables in_memory = {};
};

struct ArrivalLog {
  /// The file as requested, the time column as the header spells it, and the unit of its numbers (empty for dates, and
  /// for numbers of unknown unit). With `unit` as the time_unit, a trace with this source has these gaps.
  DataSource source;
  /// The unit of `gaps` and `service`: the one requested, else seconds for dates and epoch numbers, else none.
  TimeUnit unit = TimeUnit::none;
  /// One for each row, in order of time: the time since the arrival before. The first is 0.
  Column gaps;
  /// In the order of `gaps`, without the rows that have none; null if no column was asked for.
  Column service;
  /// An empirical distribution with this source has those times. Its unit is that of the bare numbers: the one
  /// requested, else the one that ends their name, as in duration_ms, else `unit`; and empty if `unit` is none.
  DataSource service_source;
  /// One such unit, in `unit`.
  double service_factor = 1;
  /// Seconds after midnight at the first arrival, where the log has dates.
  std::optional<double> clock_start;
  bool knows_weekdays = false;
  /// The other columns that start with a number and are no ids: what a service time might be made from.
  std::vector<std::string> number_columns;
  /// Those of them that are named like counts of arrivals; all, if none is.
  std::vector<std::string> count_columns;
  bool has_day_columns = false;
  /// Whether it is a monitoring system's reply, in which several series may share each time.
  bool has_series = false;
};

/// Throws InputError. A log that is returned has at least two rows, and not all at one time.
ArrivalLog read_log(const LogRequest& request);

}  // namespace nstar::core
