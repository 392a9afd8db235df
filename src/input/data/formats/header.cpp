#include "input/data/formats/header.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "input/data/cell_dates.hpp"
#include "input/data/cell_durations.hpp"
#include "input/data/cell_numbers.hpp"

namespace nstar::core::input {
namespace {

/// The first row with a value in the column that has the most values: notes above the header may hold one too.
std::size_t first_data_row(const Sample& rows) {
  std::vector<int> values(1);
  for (const SampleRow& row : rows) {
    values.resize(std::max(values.size(), row.cells.size()));
    for (std::size_t column = 0; column < row.cells.size(); ++column) values[column] += row.is_value[column] ? 1 : 0;
  }
  const int most = *std::ranges::max_element(values);
  std::size_t first = 0;
  for (std::size_t column = 0; column < values.size(); ++column) {
    if (2 * values[column] <= most) continue;
    const auto found = std::ranges::find_if(rows, [&](const SampleRow& row) { return row.has_value(column); });
    first = std::max(first, static_cast<std::size_t>(found - rows.begin()));
  }
  return most > 0 ? first : rows.size();
}

/// A forecast may name its columns by their dates. Below, each row has a time of day and then numbers.
bool names_days(const SampleRow& row, const SampleRow& below) {
  const auto clock = parse_stamp(below.cells[0]);
  if (row.values == 0 || row.is_value[0] || !clock || clock->has_date) return false;
  for (std::size_t i = 1; i < std::min(row.cells.size(), below.cells.size()); ++i) {
    const bool is_date = parse_stamp(row.cells[i]).value_or(Stamp{}).has_date;
    if (row.is_value[i] && (!is_date || parse_stamp(below.cells[i]))) return false;
  }
  return row.cells.size() == below.cells.size();
}

bool is_totals_label(std::string_view cell) {
  return same_key(cell, "total") || same_key(cell, "grand total") || same_key(cell, "sum");
}

}  // namespace

bool is_value_cell(std::string_view cell) {
  return parse_any_decimal(cell) || parse_stamp(cell) || is_duration_cell(cell);
}

bool is_rule(const Words& cells) {
  const auto is_line = [](std::string_view cell) { return cell.find_first_not_of("-=+: ") == std::string_view::npos; };
  return std::ranges::all_of(cells, is_line) &&
         std::ranges::any_of(cells, [](std::string_view cell) { return cell.size() >= 3; });
}

SampleRow::SampleRow(int line_number, const Words& row, const std::string& known_key)
    : line(line_number), cells(row.begin(), row.end()) {
  const bool has_names = !is_rule(row);
  for (const std::string_view cell : row) {
    is_value.push_back(!cell.empty() && is_value_cell(cell));
    if (is_value.back()) {
      ++values;
    } else if (!cell.empty() && has_names) {
      ++words;
      names_known_column = names_known_column || (!known_key.empty() && column_key(cell) == known_key);
    }
  }
}

const SampleRow* find_header(const Sample& rows) {
  const std::size_t data = first_data_row(rows);
  const bool shows_data = data < rows.size();
  if (shows_data && data > 0 && names_days(rows[data - 1], rows[data])) return &rows[data - 1];
  const auto merit = [](const SampleRow& row) { return std::pair(row.words, row.names_known_column); };
  const auto is_moment = [&](const std::string& cell) {
    // Where no cell is a known value, one with many digits is a date in an unknown form.
    if (!shows_data) return std::ranges::count_if(cell, is_digit) >= 6;
    return parse_stamp(cell).value_or(Stamp{}).has_seconds;
  };
  const SampleRow* header = nullptr;
  for (std::size_t i = 0; i < data; ++i) {
    const SampleRow& row = rows[i];
    if (row.values >= row.words || std::ranges::any_of(row.cells, is_moment)) continue;
    // Of equals the lowest is taken, as the others are titles; where no data shows, they all are data but the first.
    if (header == nullptr || merit(row) > merit(*header) || (merit(row) == merit(*header) && shows_data)) header = &row;
  }
  return header;
}

void hint_at_late_header(const Sample& rows, TableBuilder& table) {
  if (first_data_row(rows) < rows.size()) return;
  table.hint(
      fmt::format("the header is looked for in the first {} rows, and they hold no dates or numbers; if it is "
                  "further down, remove the rows above it",
                  sampled_rows));
}

BodyWriter::BodyWriter(TableBuilder& table, std::vector<std::string> header)
    : table_(table), header_(std::move(header)), is_under_header_(!header_.empty()) {
  while (label_column_ + 1 < header_.size() && header_[label_column_].empty()) ++label_column_;
}

bool BodyWriter::add(int line, const Words& cells) {
  // Files that were joined repeat their header.
  if (std::ranges::equal(cells, header_)) {
    is_under_header_ = true;
    return false;
  }
  if (std::exchange(is_under_header_, false) && is_rule(cells)) return false;
  table_.add_row(line, cells);
  const bool is_totals = is_totals_label(cells[0]) ||
                         (label_column_ > 0 && label_column_ < cells.size() && is_totals_label(cells[label_column_]));
  totals_line_ = is_totals ? line : 0;
  return true;
}

void BodyWriter::finish() const {
  if (totals_line_ > 0) table_.fail(totals_line_, label_column_ + 1, "the last row holds totals, not data; remove it");
}

}  // namespace nstar::core::input
