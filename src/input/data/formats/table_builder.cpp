#include "input/data/formats/table_builder.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "input/encoding.hpp"
#include "model/field_table.hpp"

namespace nstar::core::input {

constexpr std::string_view too_many_rows = "the table is above the limit of 1e9 rows; use a part of it";

TableBuilder::TableBuilder(std::vector<std::string> files, ColumnFilter keep) : keep_(std::move(keep)) {
  table_.files_ = std::move(files);
}

void TableBuilder::start_file(Place file) {
  start_rows({});
  file_ = std::move(file);
}

void TableBuilder::start_rows(Heading heading) {
  if (std::exchange(is_open_, false)) close_part();
  heading_ = std::move(heading);
}

void TableBuilder::open_part() {
  is_open_ = true;
  targets_.clear();
  keys_.clear();
  shares_a_column_ = false;
  widths_ = {};
  const Place header{file_.source, heading_.line, 1};
  table_.parts_.push_back({header, heading_.sheet, table_.rows_});
  if (table_.rows_ == 0) {
    table_.has_header = heading_.has_header;
    table_.separator = heading_.separator;
    table_.header_width_ = heading_.names.size();
  }
  if (heading_.has_header != table_.has_header) {
    refuse_to_join(heading_.has_header ? "this one has a header, and that one has none"
                                       : "that one has a header, and this one has none");
  }
  if (table_.decimal_mark == 0) table_.decimal_mark = heading_.decimal_mark;
  if (heading_.decimal_mark != 0 && heading_.decimal_mark != table_.decimal_mark) {
    refuse_to_join("one has decimal points, and the other decimal commas");
  }
  for (const std::string& name : heading_.names) add_column(name);
}

void TableBuilder::close_part() {
  if (table_.parts_.size() == 1) {
    first_widths_ = widths_;
  } else if (table_.has_header) {
    if (!shares_a_column_) refuse_to_join("they have no column in common");
  } else if (widths_.least > first_widths_.most || widths_.most < first_widths_.least) {
    refuse_to_join(
        fmt::format("they have no header, and rows have {} cells here but {} there", widths_.most, first_widths_.most));
  }
}

void TableBuilder::refuse_to_join(std::string_view difference) const {
  refuse_request(fmt::format("this file cannot be joined to {}: {}; name only files of one layout",
                             *table_.parts_.front().place.source, difference));
}

void TableBuilder::add_column(std::string_view name) {
  std::vector<DataColumn>& columns = table_.columns_;
  std::vector<std::size_t>& numbers = table_.parts_.back().numbers;
  const std::string text = as_utf8(name);
  const std::string key = column_key(text);
  // A column of an earlier file that this one does not have yet, and if possible one that is spelt the same.
  std::size_t target = columns.size();
  numbers.resize(columns.size() + 1);
  if (table_.parts_.size() > 1) {
    for (auto [entry, end] = by_key_.equal_range(key); entry != end; ++entry) {
      if (numbers[entry->second] != 0) continue;
      const bool is_same = columns[entry->second].name == text;
      if (is_same || (target == columns.size() && !key.empty())) target = entry->second;
      if (is_same) break;
    }
  }
  if (target < columns.size()) {
    shares_a_column_ = shares_a_column_ || !text.empty();
  } else {
    if (static_cast<Count>(target) == limits::data_columns) {
      fail(heading_.line, 1, "the table is above the limit of 16,384 columns; leave some out");
    }
    columns.push_back({text, target + 1});
    by_key_.emplace(key, target);
  }
  targets_.push_back(target);
  numbers[target] = targets_.size();
}

std::optional<std::size_t> TableBuilder::column_for_key(const std::string& key) {
  // Keys that differ from row to row would otherwise make columns without end.
  constexpr std::size_t most_keys = 10'000;
  if (const auto found = keys_.find(key); found != keys_.end()) return found->second;
  if (keys_.size() == most_keys || static_cast<Count>(table_.columns_.size()) == limits::data_columns) return {};
  add_column(key);
  return keys_[key] = targets_.size() - 1;
}

void TableBuilder::add_numbered_columns(int line, std::size_t width) {
  if (static_cast<Count>(width) > limits::data_columns) {
    fail(line, 1, "this row is above the limit of 16,384 cells; write one row a line");
  }
  while (targets_.size() < width) targets_.push_back(targets_.size());
  for (std::size_t number = table_.columns_.size() + 1; number <= width; ++number) {
    table_.columns_.push_back({std::to_string(number), number});
    const auto negative = -static_cast<std::int64_t>(number);
    table_.from_end_.push_back({std::to_string(negative), width + 1 - number, "", is_asked_for(negative)});
    if (table_.from_end_.back().kept) kept_from_end_.push_back(number);
  }
}

void TableBuilder::add_row(int line) {
  if (!is_open_) open_part();
  if (static_cast<Count>(table_.rows_) == limits::data_rows) fail(line, 1, too_many_rows);
  if (line - 1 != latest_line_) table_.jumps_.push_back({static_cast<int>(table_.rows_), line});
  latest_line_ = line;
  ++table_.rows_;
}

void TableBuilder::add_row(int line, const Words& cells) {
  add_row(line);
  if (!heading_.has_header) {
    if (cells.size() > targets_.size()) add_numbered_columns(line, cells.size());
    widths_ = {std::min(widths_.least, cells.size()), std::max(widths_.most, cells.size())};
    for (const std::size_t distance : kept_from_end_) {
      if (distance > cells.size()) break;
      DataColumn& column = table_.from_end_[distance - 1];
      const std::string_view text = cells[cells.size() - distance];
      if (column.sample.empty()) column.sample = text;
      if (!text.empty()) store(column, text);
    }
  }
  for (std::size_t i = 0; i < std::min(cells.size(), targets_.size()); ++i) add_cell(i, cells[i]);
}

void TableBuilder::take_columns(const std::shared_ptr<const MemoryTable>& source) {
  expects(table_.rows_ == 0, "a table with no rows yet");
  add_row(1);
  table_.rows_ = source->columns.front().size();
  if (static_cast<Count>(table_.rows_) > limits::data_rows) fail(1, 1, too_many_rows);
  for (std::size_t i = 0; i < source->columns.size(); ++i) {
    DataColumn& column = table_.columns_[i];
    column.cells = PackedTexts({source, &source->columns[i]});
    MemoryCells cells(source->columns[i]);
    for (std::size_t row = 0; row < table_.rows_ && column.sample.empty(); ++row) column.sample = cells.text(row);
  }
}

void TableBuilder::set_zone(std::size_t column, const std::string& zone) {
  DataColumn& target = table_.columns_[targets_[column]];
  if (table_.parts_.size() > 1 && target.zone != zone) refuse_to_join("their times are in different zones");
  target.zone = zone;
}

bool TableBuilder::is_asked_for(std::int64_t number) const { return keep_({std::to_string(number)}); }

void TableBuilder::add_cell(std::size_t column, std::string_view text) {
  if (text.empty()) return;
  DataColumn& target = table_.columns_[targets_[column]];
  if (target.sample.empty()) {
    target.sample = text;
    const auto number = static_cast<std::int64_t>(target.number);
    const std::int64_t from_end = number - 1 - static_cast<std::int64_t>(table_.header_width_);
    target.kept = always_kept_.contains(target.name) || keep_(target) || is_asked_for(number) ||
                  (from_end < 0 && is_asked_for(from_end));
  }
  if (target.kept) store(target, text);
}

void TableBuilder::store(DataColumn& column, std::string_view text) {
  const std::size_t row = table_.rows_ - 1;
  if (column.cells.size() > row) table_.fail(row, column, "is given again in the same row; keep one");
  // An empty cell takes memory here, but may take no room in the file.
  constexpr Count free_cells = 50'000'000;
  empty_cells_ += static_cast<Count>(row - column.cells.size());
  if (empty_cells_ > 100 * ++filled_cells_ + free_cells) {
    fail(latest_line_, 1,
         "the table has many columns that are almost all empty; name the column to read, or remove them");
  }
  while (column.cells.size() < row) column.cells.push_back("");
  column.cells.push_back(text);
}

void TableBuilder::hint(std::string text) {
  if (table_.hint_.empty()) table_.hint_ = std::move(text);
}

void TableBuilder::refuse_request(std::string_view message) const {
  refuse("", Place{file_.source, heading_.line, 1}.prefix(in_sheet(heading_.sheet, 0, 0).append(message)));
}

void TableBuilder::fail(int line, std::size_t column, std::string_view message) const {
  Place{file_.source, line, static_cast<int>(column)}.fail(in_sheet(heading_.sheet, line, column).append(message));
}

DataTable TableBuilder::finish() {
  if (table_.rows_ == 0) {
    refuse_request(table_.files_.size() == 1
                       ? "the file has no rows of data; check that it is the right one"
                       : "this file has no rows of data, nor have the others; check that they are the right ones");
  }
  start_rows({});
  if (table_.columns_.empty()) table_.refuse_request("the rows hold no values outside lists" + table_.column_names());
  return std::move(table_);
}

}  // namespace nstar::core::input
