// The ways in which a data file holds its rows. Each reader adds those of one file to the table.
#pragma once

#include "input/data/formats/line_reader.hpp"
#include "input/data/formats/monitoring.hpp"
#include "input/data/formats/table_builder.hpp"

namespace nstar::core::input {

// `known_key` is the column_key of a name that the table should have, if any.

/// Cells between commas, semicolons, tabs, bars or spaces, under a header that may have a title above it. With no
/// header, the columns are called 1, 2 and so on.
void read_text_rows(LineReader& lines, const std::string& known_key, TableBuilder& table);

/// Reads no line.
bool is_json(LineReader& lines);

/// The rows are objects, lists or bare values. They follow one another, or are in the list that `path` leads to. A key
/// inside another is called "outer.inner".
void read_json_rows(LineReader& lines, std::string_view path, const std::string& known_key, MonitoredSeries& series,
                    TableBuilder& table);

/// One sheet of an .xlsx file, given by its name or its number, or else the only one with data.
void read_workbook_rows(const BlockSource& blocks, std::string_view wanted_sheet, const std::string& known_key,
                        TableBuilder& table);

/// Its first row counts as line 1.
void read_memory_rows(const std::shared_ptr<const MemoryTable>& source, TableBuilder& table);

}  // namespace nstar::core::input
