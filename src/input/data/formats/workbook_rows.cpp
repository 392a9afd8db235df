#include <algorithm>
#include <limits>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "input/data/formats/header.hpp"
#include "input/data/formats/readers.hpp"
#include "input/data/formats/workbook.hpp"

namespace nstar::core::input {
namespace {

/// Stands in a cell, so that an error about the cell names the cause.
constexpr std::string_view uncalculated = "a formula with no saved result";

/// Turns the XML of a sheet into rows of text, and passes on those that are not empty.
class SheetReader : public XmlVisitor {
 public:
  /// The row ends with its last cell that is not empty. Returns whether to go on.
  using TakeRow = std::function<bool(int number, const Words& cells)>;

  SheetReader(const Workbook& book, ZipArchive& archive, TakeRow take_row)
      : book_(book), archive_(archive), take_row_(std::move(take_row)) {}

  void open(const XmlElement& element) override {
    if (element.name == "c") {
      open_cell(element);
    } else if (element.name == "row") {
      row_ = whole_number_or(element.attribute("r"), row_ + 1);
      if (row_ == 0 || row_ > std::numeric_limits<int>::max()) archive_.fail_damaged("a row has an impossible number");
      column_ = 0;
    } else if (element.name == "f") {
      has_formula_ = true;
    }
    content_.open(element.name);
  }

  void text(std::string_view piece) override { content_.add(piece); }

  void close(std::string_view name) override {
    content_.close(name);
    if (name == "c") close_cell();
    if (name == "sheetData") has_left_cells_ = true;
    if (name != "row" || cells_.empty()) return;
    // Shared texts and skipped columns make a row larger than its XML.
    archive_.count_expanded(static_cast<Count>(row_bytes_ + width_));
    Words row(width_);
    for (const auto& [column, cell] : cells_) row[column - 1] = cell;
    has_seen_enough = !take_row_(static_cast<int>(row_), row);
    cells_.clear();
    width_ = row_bytes_ = 0;
  }

  /// Whether a 0 is only what a library has put in place of a formula's result.
  bool distrusts_zeros = false;
  bool has_seen_a_result = false;

 private:
  void open_cell(const XmlElement& element) {
    const std::string_view reference = element.attribute("r");
    column_ = reference.empty() ? column_ + 1 : 0;
    for (const char letter : reference.substr(0, 4)) {
      if (letter >= 'A' && letter <= 'Z') column_ = 26 * column_ + static_cast<std::size_t>(letter - 'A' + 1);
    }
    type_ = element.attribute("t");
    kind_ = book_.kind_of_style(whole_number_or(element.attribute("s"), 0));
    has_formula_ = false;
    content_.take();
  }

  void close_cell() {
    std::string cell = cell_text(content_.take());
    if (cell.empty() || has_left_cells_) return;
    row_bytes_ += cell.size();
    if (column_ == 0 || static_cast<Count>(std::max(column_, cells_.size())) > limits::data_columns ||
        static_cast<Count>(row_bytes_) > limits::data_line_bytes) {
      archive_.fail_damaged(fmt::format("row {} has an impossible cell", row_));
    }
    width_ = std::max(width_, column_);
    cells_.emplace_back(column_, std::move(cell));
  }

  std::string cell_text(std::string stored) {
    if (has_formula_) {
      if ((stored.empty() && type_ != "str") || (stored == "0" && distrusts_zeros)) return std::string(uncalculated);
      has_seen_a_result = has_seen_a_result || stored != "0";
    }
    if (stored.empty()) return stored;
    if (type_.empty() || type_ == "n") return number_cell_text(stored, kind_, book_.counts_from_1904);
    if (type_ == "s") return std::string(book_.shared_text(whole_number_or(stored, std::string::npos)));
    if (type_ == "d") return iso_cell_text(stored, kind_, book_.counts_from_1904);
    if (type_ == "b") return stored == "0" ? "FALSE" : "TRUE";
    return stored;  // a text, or an error such as #N/A
  }

  const Workbook& book_;
  ZipArchive& archive_;
  TakeRow take_row_;
  bool has_left_cells_ = false;

  std::size_t row_ = 0;
  /// Each with its column, from 1.
  std::vector<std::pair<std::size_t, std::string>> cells_;
  std::size_t width_ = 0;
  std::size_t row_bytes_ = 0;

  std::size_t column_ = 0;
  std::string type_;
  NumberKind kind_ = NumberKind::plain;
  bool has_formula_ = false;
  RichText content_;
};

bool has_data(const Workbook& book, ZipArchive& archive, const Workbook::Sheet& sheet) {
  if (sheet.part.empty()) return false;
  SheetReader reader(book, archive, [](int, const Words&) { return false; });
  read_xml(archive, sheet.part, reader);
  return reader.has_seen_enough;
}

std::string sheet_names(const std::vector<Workbook::Sheet>& sheets) {
  std::vector<std::string> names;
  names.reserve(sheets.size());
  for (const Workbook::Sheet& sheet : sheets) names.push_back(in_quotes(sheet.name));
  return listed({names.begin(), names.end()}, "and");
}

/// One with no part if no sheet has data.
Workbook::Sheet choose_sheet(const Workbook& book, ZipArchive& archive, std::string_view wanted,
                             const TableBuilder& table) {
  std::vector<Workbook::Sheet> sheets = book.sheets;
  if (wanted.empty()) {
    std::erase_if(sheets, [&](const Workbook::Sheet& sheet) { return !has_data(book, archive, sheet); });
    if (sheets.size() <= 1) return sheets.empty() ? Workbook::Sheet{} : sheets[0];
    table.refuse_request(fmt::format("the sheets {} have data; say which to read with sheet", sheet_names(sheets)));
  }
  auto named = std::ranges::find(sheets, wanted, &Workbook::Sheet::name);
  if (named == sheets.end()) {
    named = std::ranges::find_if(sheets, [&](const auto& sheet) { return same_key(trimmed(sheet.name), wanted); });
  }
  if (named != sheets.end()) return *named;
  if (const std::size_t number = whole_number_or(wanted, 0); number >= 1 && number <= sheets.size()) {
    return sheets[number - 1];
  }
  table.refuse_request(fmt::format("there is no sheet {}; the sheets are {}", in_quotes(wanted), sheet_names(sheets)));
}

/// The first rows of a sheet.
struct SheetStart {
  Sample rows;
  bool has_formula_results = false;
};

SheetStart read_start(const Workbook& book, ZipArchive& archive, const Workbook::Sheet& sheet,
                      const std::string& known_key) {
  Sample rows;
  std::size_t bytes = 0;
  SheetReader reader(book, archive, [&](int number, const Words& cells) {
    rows.emplace_back(number, cells, known_key);
    for (const std::string_view cell : cells) bytes += sizeof(std::string) + cell.size();
    return rows.size() < sampled_rows && static_cast<Count>(bytes) < limits::data_line_bytes;
  });
  read_xml(archive, sheet.part, reader);
  return {std::move(rows), reader.has_seen_a_result};
}

}  // namespace

void read_workbook_rows(const BlockSource& blocks, std::string_view wanted_sheet, const std::string& known_key,
                        TableBuilder& table) {
  ZipArchive archive(blocks, {table.file().source, 1, 1});
  const Workbook book(archive);
  const Workbook::Sheet sheet = choose_sheet(book, archive, wanted_sheet, table);
  table.start_rows({.sheet = sheet.name});
  if (sheet.part.empty()) return;

  const SheetStart start = read_start(book, archive, sheet, known_key);
  if (start.rows.size() == sampled_rows) hint_at_late_header(start.rows, table);
  const SampleRow* header = find_header(start.rows);
  const std::vector<std::string> names = header != nullptr ? header->cells : std::vector<std::string>();
  const int header_row = header != nullptr ? header->line : 0;
  table.start_rows(
      {.line = std::max(header_row, 1), .names = names, .has_header = header != nullptr, .sheet = sheet.name});

  BodyWriter body(table, names);
  SheetReader reader(book, archive, [&](int number, const Words& cells) {
    // Cells to the right of the header are notes beside the table.
    const auto first_filled = std::ranges::find_if(cells, [](std::string_view cell) { return !cell.empty(); });
    if (number > header_row && (names.empty() || first_filled - cells.begin() < std::ssize(names)))
      body.add(number, cells);
    return true;
  });
  reader.distrusts_zeros = book.asks_for_calculation && !start.has_formula_results;
  read_xml(archive, sheet.part, reader);
  body.finish();
}

}  // namespace nstar::core::input
