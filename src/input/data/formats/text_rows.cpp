#include <algorithm>

#include <fmt/format.h>

#include "input/data/cell_numbers.hpp"
#include "input/data/formats/readers.hpp"
#include "input/data/formats/separated_cells.hpp"
#include "input/data/formats/text_layout.hpp"

namespace nstar::core::input {
namespace {

/// The mark that the first rows agree on, or 0.
char decimal_mark_in(const TextLayout& layout) {
  std::string marks;
  bool has_comma_in_number = false;
  for (const SampleRow& row : layout.rows) {
    for (const std::string& cell : row.cells) {
      if (std::ranges::count(cell, '.') == 3) continue;  // a network address
      if (const char mark = evident_mark(cell); mark != 0 && marks.find(mark) == std::string::npos) marks += mark;
      has_comma_in_number = has_comma_in_number || (cell.find(',') != std::string::npos && parse_any_decimal(cell));
    }
  }
  if (marks.empty() && has_comma_in_number && layout.separator == ';') return ',';
  return marks.size() == 1 ? marks[0] : '\0';
}

/// The fence of a block from Markdown, or the count of rows that a database's shell prints.
bool is_closing_line(std::string_view line) {
  return line.starts_with("```") || (line.starts_with('(') && (line.ends_with(" rows)") || line == "(1 row)"));
}

class TextRowReader {
 public:
  TextRowReader(LineReader& lines, TextLayout layout, TableBuilder& table)
      : lines_(lines), layout_(std::move(layout)), table_(table) {
    start_rows();
  }

  void read() {
    // Comments are skipped as lines, since a quotation mark in one means nothing.
    std::string_view line;
    while (lines_.line_number() + 1 < layout_.first_line && lines_.next(line)) continue;
    if (layout_.separator == ' ' || layout_.declares_fields) {
      read_spaced();
    } else {
      read_separated();
    }
    body_->finish();
  }

 private:
  void start_rows() {
    const char separator = layout_.separator == '\n' ? '\0' : layout_.separator;
    table_.start_rows({std::max(layout_.header_line, 1), layout_.names, layout_.header_line > 0, separator,
                       decimal_mark_in(layout_)});
    body_.emplace(table_, layout_.names);
    named_width_ = layout_.names.size();
    while (named_width_ > 0 && layout_.names[named_width_ - 1].empty()) --named_width_;
  }

  void read_separated() {
    RecordReader record(lines_, layout_.separator);
    std::size_t width = layout_.names.size();
    int width_line = layout_.header_line;
    while (record.next()) {
      Words& cells = record.cells;
      if (cells.size() == 1 && (is_closing_line(cells[0]) || (layout_.skips_comments && is_comment(cells[0]))))
        continue;
      if (width == 0) {
        width = cells.size();
        width_line = record.line;
      }
      for (std::size_t i = width; i < cells.size(); ++i) {
        if (cells[i].empty()) continue;
        table_.fail(record.line, i + 1,
                    fmt::format("this row has {} cells, but line {} has {}; put quotation marks around a cell that "
                                "holds the separator",
                                cells.size(), width_line, width));
      }
      if (cells.size() > width) cells.resize(width);
      add(record.line, cells);
    }
  }

  void read_spaced() {
    SpacedSplitter splitter(layout_.spacing);
    for (std::string_view line; lines_.next(line);) {
      const int number = lines_.line_number();
      if (const auto fields = layout_.declares_fields ? declared_fields(line) : std::nullopt) {
        if (declare(*fields)) splitter = SpacedSplitter({.width = layout_.names.size()});
        continue;
      }
      if ((layout_.skips_comments || layout_.declares_fields) && is_comment(line)) continue;
      if (is_closing_line(line) || trimmed(line).empty()) continue;
      if (layout_.separator == '\t') {
        add(number, split_words(line, '\t'));
        continue;
      }
      if (!splitter.split(line)) {
        table_.fail(number, 1,
                    fmt::format("the words of this row do not fit under the header on line {}; put quotation marks "
                                "around a cell that holds spaces",
                                layout_.header_line));
      }
      if (splitter.ends_in_quotes && lines_.line_is_open())
        fail_cut_off(number, splitter.cells.size(), "ends inside a cell");
      add(number, splitter.cells);
    }
  }

  /// Returns whether the columns change.
  bool declare(std::string_view fields) {
    const Words names = split_at_spaces(fields, DateWords::joined);
    if (names.empty() || std::ranges::equal(names, layout_.names)) return false;
    layout_.names.assign(names.begin(), names.end());
    layout_.header_line = lines_.line_number();
    start_rows();
    return true;
  }

  void add(int line, const Words& cells) {
    if (!body_->add(line, cells)) return;
    if (lines_.line_is_open()) {
      // In an aligned table, blank cells at the end of a row leave no trace.
      const bool is_like_another = !layout_.spacing.columns.empty() && cells.size() >= least_width_;
      if (cells.size() < named_width_ && !is_like_another) {
        fail_cut_off(line, cells.size(), fmt::format("has {} of the header's {} cells", cells.size(), named_width_));
      }
      if (named_width_ == 0 && least_width_ != std::string::npos && cells.size() < least_width_) {
        fail_cut_off(line, cells.size(), "has fewer cells than any row above");
      }
    }
    least_width_ = std::min(least_width_, cells.size());
  }

  [[noreturn]] void fail_cut_off(int line, std::size_t column, std::string_view sign) const {
    table_.fail(line, column,
                fmt::format("the last row {} and has no line ending, so the file seems cut off; remove the row, or "
                            "end its line",
                            sign));
  }

  LineReader& lines_;
  TextLayout layout_;
  TableBuilder& table_;
  std::optional<BodyWriter> body_;
  /// Up to the header's last name.
  std::size_t named_width_ = 0;
  std::size_t least_width_ = std::string::npos;
};

void hint_at_spaces(const TextLayout& layout, TableBuilder& table) {
  if (layout.separator != '\n' || layout.rows.empty()) return;
  const SampleRow& row = layout.rows.back();
  const bool has_one_name = !layout.names.empty() && layout.names[0].find(' ') == std::string::npos;
  if (row.cells[0].find(' ') == std::string::npos || (has_one_name && row.values > 0)) return;
  table.hint(fmt::format("lines were not split at spaces, as {}; give the file a header, and commas between its cells",
                         row.values > 0 ? "each reads as one value" : "their words do not make a table of values"));
}

}  // namespace

void read_text_rows(LineReader& lines, const std::string& known_key, TableBuilder& table) {
  TextLayout layout = find_layout(lines, known_key);
  if (layout.sample_is_full) hint_at_late_header(layout.rows, table);
  hint_at_spaces(layout, table);
  TextRowReader(lines, std::move(layout), table).read();
}

}  // namespace nstar::core::input
