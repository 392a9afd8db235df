// The keys that say where data come from and how to read them, and what was then read.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "fields/field.hpp"

namespace nstar::core {

/// What a result says of its data, so that a wrong file, column or unit shows at once.
struct DataSummary {
  std::vector<std::string> files;
  std::string column;
  /// Those used, and those left out for a missing value.
  Count rows = 0;
  Count skipped = 0;
  /// Each is absent if it does not apply, or if the unit of the numbers is unknown.
  std::optional<double> span_seconds = {};
  std::optional<double> mean_seconds = {};
  /// The earliest and latest row, on the log's own clock. Empty if the times are bare numbers.
  std::string first = {};
  std::string last = {};
  /// What the column was taken to hold, unless that is plain times: "counts", "rates per 1 s".
  std::string content = {};
  /// Whether these are counts from memory whose rows had to be sorted by time.
  bool was_sorted_in_memory = false;
};

/// The keys that go wherever `file` does.
inline constexpr std::string_view keys_of_any_file =
    "unit where sheet rows date_column time_format timezone from to missing";

/// A resolved scenario names all this again. A text is empty if its key is not given.
struct DataSource {
  /// Paths or patterns. None for values that are written in the scenario.
  std::vector<std::string> files = {};
  std::string column = {};
  std::string unit = {};
  std::vector<std::pair<std::string, std::string>> where = {};
  std::string sheet = {};
  std::string rows = {};
  std::string time_column = {};
  std::string date_column = {};
  std::string time_format = {};
  std::string timezone = {};
  std::string from = {};
  std::string to = {};
  std::string missing = {};
  std::string start = {};
  std::string end = {};
  std::shared_ptr<const DataSummary> summary = {};
  /// Whether these are the arrivals of one class among others, and so may all be at one time.
  bool is_of_class = false;
  bool operator==(const DataSource&) const = default;

  /// The keys that hold one text and need no more than to be passed on. `fit` has an option for each but time_column.
  static constexpr auto fields() {
    using Self = DataSource;
    return std::tuple{
        Declared(&Self::sheet, {"sheet", rules::text, "The sheet of a workbook, by name or by number from 1"}),
        Declared(&Self::rows, {"rows", rules::text, "The path to the list of rows in JSON"}),
        Declared(&Self::time_column, {"time_column", rules::text, "The column that says when each row is"}),
        Declared(&Self::date_column, {"date_column", rules::text, "The column that gives times of day their dates"}),
        Declared(&Self::time_format, {"time_format", rules::text, "A strptime pattern for the dates and times"}),
        Declared(&Self::timezone, {"timezone", rules::text, "The IANA zone of times that give none, and of days"}),
        Declared(&Self::from, {"from", rules::text, "Leaves out the rows before this date or time"}),
        Declared(&Self::to, {"to", rules::text, "Leaves out the rows after this date or time"}),
        Declared(&Self::missing, {"missing", rules::text, "What to do with a row whose cell is empty: refuse or skip"}),
        Declared(&Self::start, {"start", rules::text, "The column in which service starts; by default, the arrival"}),
        Declared(&Self::end, {"end", rules::text, "The column in which service ends"})};
  }
};

}  // namespace nstar::core
