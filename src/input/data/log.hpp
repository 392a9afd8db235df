// One log read by itself, with no scenario to name its columns.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/error.hpp"
#include "input/files.hpp"
#include "model/scenario.hpp"

namespace nstar::core {

struct LogRequest {
  /// A path, or "-" for standard input.
  std::string file;
  /// The arrival times. If empty, the log must have just one column that can hold them.
  std::string column;
  /// The service times, if any.
  std::string service_column;
  /// The unit of bare numbers in both columns, if known. A unit in the name of the service column overrides it.
  TimeUnit unit = TimeUnit::none;
  FileReader read_file = read_local_file;
};

struct ArrivalLog {
  /// The file as requested, the time column as the header spells it, and the unit of its numbers (empty for dates, and
  /// for numbers of unknown unit). With `unit` as the time_unit, a trace with this source has these gaps.
  DataSource source;
  /// The unit of `gaps` and `service`: the one requested, else seconds for dates and epoch numbers, else none.
  TimeUnit unit = TimeUnit::none;
  /// One for each row, in order of time: the time since the arrival before. The first is 0.
  Column gaps;
  /// In the order of `gaps`; null if no column was asked for.
  Column service;
  /// As the header spells it.
  std::string service_column;
  /// Of its bare numbers: the one that ends its name, as in duration_ms, else `unit`. One of these is `service_factor`
  /// of `unit`. Empty if `unit` is none.
  std::string service_unit;
  double service_factor = 1;
  /// Seconds after midnight at the first arrival, where the log has dates.
  std::optional<double> clock_start;
  /// The other columns that start with a number: what a service time might be made from.
  std::vector<std::string> number_columns;
};

/// Throws InputError. A log that is returned has at least two rows, and not all at one time.
ArrivalLog read_log(const LogRequest& request);

}  // namespace nstar::core
