// Which column holds the times of a table's rows, and which their dates.
#pragma once

#include <string>
#include <string_view>

#include "fields/data_source.hpp"
#include "fields/keys.hpp"
#include "input/data/table.hpp"
#include "model/scenario.hpp"

namespace nstar::core::input {

struct TimeRequest {
  /// For its date_column, time_format, timezone, from, to, missing and where.
  const DataSource& source;
  /// Empty to find the one column that holds times.
  std::string_view column;
  /// Of bare numbers. If empty, epoch numbers show theirs by their size, and others are in the scenario's.
  std::string_view data_unit;
  TimeUnit scenario_unit = TimeUnit::none;
  /// The key that names the column.
  std::string_view column_key = "column";
  /// Columns that are known to hold something else.
  Words other_columns = {};
  /// For `fit`, whose messages name options, and which takes dates with no scenario_unit.
  bool is_fit = false;
  /// Whether data_unit may be meant for another column alone, so that epoch numbers keep their own.
  bool shares_unit = false;
  /// For a profile: 09:30 is a time of day.
  bool allows_no_seconds = false;

  /// What messages tell the user to set: time_format, or --time-format.
  [[nodiscard]] std::string key(std::string_view name) const;
};

/// The unit in which both numbers are times between the years 2000 and 2100, counted from 1970; else empty.
std::string_view epoch_unit(double least, double most);

/// Day 0 of a spreadsheet, and its numbers for the years 2000 to 2050.
inline constexpr std::int64_t spreadsheet_first_day = -25'569;
inline bool may_be_spreadsheet_day(double number) { return number >= 36'526 && number < 54'789; }

/// What a column's name and first cell suggest, the likeliest to be the arrival times first.
enum class Likeness { date_and_time, named_epoch, time_of_day, named_number, epoch, date, hinted_number, number, none };
Likeness likeness_of(const DataColumn& column);

/// Whether reading times could need the column's cells without being given its name.
bool may_hold_times(const DataColumn& column, bool column_is_named);

/// Throws ScenarioError where two are equally likely, or where the likeliest cannot be read.
const DataColumn& find_time_column(const DataTable& table, const TimeRequest& request);

/// "Discharge Date" for "Discharge Time"; null if there is none.
const DataColumn* find_twin_date_column(const DataTable& table, const DataColumn& times);

/// The column that gives the times of day in `times` their dates; null if there is none.
const DataColumn* find_date_column(const DataTable& table, const DataColumn& times, const TimeRequest& request);

}  // namespace nstar::core::input
