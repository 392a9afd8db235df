// Telling the rows of data from the header, from titles above it and from totals below, in text and in workbooks alike.
#pragma once

#include <string>
#include <vector>

#include "input/data/formats/table_builder.hpp"

namespace nstar::core::input {

/// How many of a file's first rows are searched for its header.
inline constexpr std::size_t sampled_rows = 200;

/// A number, a date, a time or a duration.
bool is_value_cell(std::string_view cell);

/// Whether the cells only underline a header, as in "----- ---".
bool is_rule(const Words& cells);

/// One of a file's first rows.
struct SampleRow {
  /// `known_key` is the column_key of a name that the header should have, if any.
  SampleRow(int line_number, const Words& row, const std::string& known_key);

  [[nodiscard]] bool has_value(std::size_t column) const { return column < cells.size() && is_value[column]; }

  int line;
  std::vector<std::string> cells;
  std::vector<bool> is_value;
  int values = 0;
  /// The cells that are neither empty nor values.
  int words = 0;
  bool names_known_column = false;
};

using Sample = std::vector<SampleRow>;

/// The row above the data with the most names; null if there is none.
const SampleRow* find_header(const Sample& rows);

/// For a file that goes on past its sample: says so in the table's hint if the sample shows no data.
void hint_at_late_header(const Sample& rows, TableBuilder& table);

/// Passes on the rows below a header, but for a rule under it and for repeats of it.
class BodyWriter {
 public:
  /// `header` is the cells that a repeat would have; empty if there is none.
  BodyWriter(TableBuilder& table, std::vector<std::string> header);

  /// `cells` is not empty. Returns whether they were data.
  bool add(int line, const Words& cells);
  /// Refuses a last row of totals.
  void finish() const;

 private:
  TableBuilder& table_;
  std::vector<std::string> header_;
  /// The first column that has a name.
  std::size_t label_column_ = 0;
  bool is_under_header_;
  int totals_line_ = 0;
};

}  // namespace nstar::core::input
