// The two ways in which a data file holds its rows.
#pragma once

#include "input/data/line_reader.hpp"
#include "input/data/table.hpp"

namespace nstar::core::input {

/// A comment, or the fence of a block that was copied from Markdown.
inline bool is_remark(std::string_view line) {
  return line.starts_with('#') || line.starts_with("//") || line.starts_with("```");
}

/// Cells between commas, semicolons, tabs or bars, under a header that may have a title above it. With no header, the
/// columns are called 1, 2 and so on.
void read_csv_rows(LineReader& lines, std::string_view known_column, DataTable& table);

/// One object a row, in a list or not. A key inside another is called "outer.inner".
void read_json_rows(LineReader& lines, DataTable& table);

}  // namespace nstar::core::input
