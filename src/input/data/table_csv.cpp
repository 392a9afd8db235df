#include <algorithm>
#include <tuple>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "input/data/cell_dates.hpp"
#include "input/data/cell_numbers.hpp"
#include "input/data/table_formats.hpp"
#include "input/numbers.hpp"

namespace nstar::core::input {
namespace {

/// Splits lines into cells as RFC 4180 does, but lets spaces stand around a cell and quotation marks inside one.
class RecordReader {
 public:
  /// A separator of '\n' makes one cell of each line.
  RecordReader(LineReader& lines, char separator) : lines_(lines), separator_(separator) {}

  /// Skips rows with nothing in any cell. False at the end of the file.
  bool next() {
    while (lines_.next(rest_)) {
      line = lines_.line_number();
      cells.clear();
      if (rest_.find('"') == std::string_view::npos) {
        do cells.push_back(unpadded(take_plain()));
        while (take_separator());
      } else {
        split_with_quotes();
      }
      if (std::ranges::any_of(cells, [](std::string_view cell) { return !cell.empty(); })) return true;
    }
    return false;
  }

  /// Valid until the next row is read.
  Words cells;
  int line = 0;

 private:
  static std::string_view unpadded(std::string_view cell) {
    const auto is_padding = [](char letter) { return letter == ' ' || letter == '\t' || letter == '\0'; };
    while (!cell.empty() && is_padding(cell.front())) cell.remove_prefix(1);
    while (!cell.empty() && is_padding(cell.back())) cell.remove_suffix(1);
    return cell;
  }

  std::string_view take_plain() {
    const std::string_view cell = rest_.substr(0, rest_.find(separator_));
    rest_.remove_prefix(cell.size());
    return cell;
  }

  bool take_separator() {
    if (rest_.empty()) return false;
    rest_.remove_prefix(1);
    return true;
  }

  void split_with_quotes() {
    unquoted_.clear();
    ends_.clear();
    do {
      while (rest_.starts_with(' ')) rest_.remove_prefix(1);
      const bool spans_lines = rest_.starts_with('"') && take_quoted();
      const std::string_view plain = take_plain();
      // A stray mark has swallowed the rows up to the next one.
      if (spans_lines && !unpadded(plain).empty()) fail_unclosed();
      unquoted_ += plain;
      ends_.push_back(unquoted_.size());
    } while (take_separator());
    std::size_t start = 0;
    for (const std::size_t end : ends_) {
      cells.push_back(unpadded(std::string_view(unquoted_).substr(start, end - start)));
      start = end;
    }
  }

  /// Returns whether the cell goes on past its line.
  bool take_quoted() {
    bool spans_lines = false;
    rest_.remove_prefix(1);
    while (true) {
      const std::size_t mark = rest_.find('"');
      unquoted_ += rest_.substr(0, mark);
      if (mark == std::string_view::npos) {
        if (!lines_.next(rest_)) fail_unclosed();
        unquoted_ += '\n';
        spans_lines = true;
        continue;
      }
      rest_.remove_prefix(mark + 1);
      if (!rest_.starts_with('"')) return spans_lines;
      unquoted_ += '"';
      rest_.remove_prefix(1);
    }
  }

  [[noreturn]] void fail_unclosed() const {
    lines_.place(line, ends_.size() + 1).fail("a quotation mark opens this cell and is not closed; close or remove it");
  }

  LineReader& lines_;
  char separator_;
  std::string_view rest_;
  std::string unquoted_;
  std::vector<std::size_t> ends_;
};

/// One of a file's first rows.
struct SampleRow {
  int line = 0;
  std::vector<std::string> cells;
  /// For each cell, whether it is a number, a date or a time.
  std::vector<bool> is_value = {};
  int words = 0;
  bool names_known_column = false;

  [[nodiscard]] bool has_value(std::size_t column) const { return column < cells.size() && is_value[column]; }
};

/// "90 s".
bool is_duration_cell(std::string_view cell) {
  const auto [amount, word] = split_unit(cell);
  return parse_any_decimal(amount) && !find_data_unit(word).empty();
}

std::vector<SampleRow> sample_rows(std::string_view head, char separator, const std::string& known_key) {
  constexpr std::size_t most_rows = 200;
  LineReader lines(blocks_of(std::string(head)), place_of(""));
  RecordReader record(lines, separator);
  std::vector<SampleRow> rows;
  try {
    while (rows.size() < most_rows && record.next()) {
      SampleRow row{record.line, {record.cells.begin(), record.cells.end()}};
      for (const std::string_view cell : record.cells) {
        row.is_value.push_back(parse_any_decimal(cell) || parse_stamp(cell) || is_duration_cell(cell));
        if (cell.empty() || row.is_value.back()) continue;
        ++row.words;
        row.names_known_column = row.names_known_column || (!known_key.empty() && column_key(cell) == known_key);
      }
      rows.push_back(std::move(row));
    }
  } catch (const InputError&) {
    // The separator is the wrong one, or the sample ends inside a cell. A true fault comes up again.
    return rows;
  }
  return rows;
}

/// The first row with a value in the column that has the most values: notes above the header may hold one too.
std::size_t first_data_row(const std::vector<SampleRow>& rows) {
  std::vector<int> values;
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

struct Layout {
  char separator = '\n';
  /// 0 if there is no header.
  int header_line = 0;
  std::vector<std::string> names = {};
  char decimal_mark = 0;
  /// Of two layouts, the one with the greater score is the likelier.
  std::tuple<bool, bool, bool, int> score = {};
};

/// The row above the data with the most names; null if there is none.
const SampleRow* find_header(const std::vector<SampleRow>& rows) {
  const std::size_t data = first_data_row(rows);
  const auto merit = [](const SampleRow& row) { return std::pair(row.words, row.names_known_column); };
  const auto is_moment = [](const std::string& cell) { return parse_stamp(cell).value_or(Stamp{}).has_seconds; };
  const SampleRow* header = nullptr;
  for (std::size_t i = 0; i < data; ++i) {
    const SampleRow& row = rows[i];
    if (std::ranges::count(row.is_value, true) >= row.words || std::ranges::any_of(row.cells, is_moment)) continue;
    // Of equals the lowest is taken, as the others are titles; where no data shows, they all are data but the first.
    if (header == nullptr || merit(row) > merit(*header) || (merit(row) == merit(*header) && data < rows.size())) {
      header = &row;
    }
  }
  return header;
}

Layout layout_with(char separator, const std::vector<SampleRow>& rows) {
  Layout layout{separator};
  const SampleRow* header = find_header(rows);
  if (header != nullptr) {
    layout.header_line = header->line;
    layout.names = header->cells;
    if (layout.names[0].starts_with("# ")) layout.names[0].erase(0, 2);
  } else {
    for (std::size_t i = 1; i <= rows[0].cells.size(); ++i) layout.names.push_back(std::to_string(i));
  }
  int fit = 0;
  bool has_values = false;
  std::string marks;
  for (const SampleRow& row : rows) {
    if (row.line <= layout.header_line) continue;
    fit += (row.cells.size() == layout.names.size() ? 1 : 0) + (row.cells.size() > 1 ? 1 : 0);
    has_values = has_values || std::ranges::count(row.is_value, true) > 0;
    for (const std::string& cell : row.cells) {
      if (const char mark = evident_mark(cell); mark != 0 && marks.find(mark) == std::string::npos) marks += mark;
    }
  }
  if (marks.size() == 1) layout.decimal_mark = marks[0];
  layout.score = {header != nullptr && header->names_known_column, has_values, header != nullptr, fit};
  return layout;
}

Layout find_layout(std::string_view head, std::string_view known_column) {
  std::optional<Layout> best;
  // Commas come last, as they may be decimal marks.
  for (const char separator : {'\n', '\t', ';', '|', ','}) {
    const std::vector<SampleRow> rows = sample_rows(head, separator, column_key(known_column));
    if (rows.empty()) continue;
    Layout layout = layout_with(separator, rows);
    if (separator != '\n' && layout.names.size() < 2) continue;
    if (!best || layout.score > best->score) best = std::move(layout);
  }
  return best.value_or(Layout{});
}

}  // namespace

void read_csv_rows(LineReader& lines, std::string_view known_column, DataTable& table) {
  const Layout layout = find_layout(lines.head(), known_column);
  table.header_line = std::max(layout.header_line, 1);
  table.separator = layout.separator == '\n' ? '\0' : layout.separator;
  table.decimal_mark = layout.decimal_mark;
  for (const std::string& name : layout.names) table.add_column(name);
  RecordReader record(lines, layout.separator);
  int totals_line = 0;
  while (record.next()) {
    // Files that were joined repeat their header.
    const bool is_header = layout.header_line > 0 && std::ranges::equal(record.cells, layout.names);
    if (record.line <= layout.header_line || is_header) continue;
    if (record.cells.size() == 1 && record.cells[0].starts_with("```")) continue;
    table.add_row(record.line);
    for (std::size_t i = 0; i < record.cells.size(); ++i) {
      if (i < layout.names.size()) {
        table.add_cell(i, record.cells[i]);
      } else if (!record.cells[i].empty()) {
        lines.place(record.line, i + 1)
            .fail(fmt::format("this row has {} cells, but line {} has {}; put quotation marks around a cell that "
                              "holds the separator",
                              record.cells.size(), table.header_line, layout.names.size()));
      }
    }
    const std::string_view label = record.cells[0];
    const bool is_total = same_key(label, "total") || same_key(label, "grand total") || same_key(label, "sum");
    totals_line = is_total ? record.line : 0;
  }
  if (totals_line > 0) lines.place(totals_line, 1).fail("the last row holds totals, not data; remove it");
}

}  // namespace nstar::core::input
