// Writes sheets with libxlsxwriter. Text is always written as a string, so nothing that a user typed becomes a formula.
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <memory>
#include <stdexcept>

#include <fmt/format.h>
#ifdef NSTAR_HAS_XLSXWRITER
#include <xlsxwriter.h>
#endif

#include "input/error.hpp"
#include "input/files.hpp"
#include "output/workbook/sheet.hpp"

namespace nstar::core {

#ifdef NSTAR_HAS_XLSXWRITER
namespace xlsx {
namespace {

[[noreturn]] void fail(std::string_view cause) {
  throw std::runtime_error(
      fmt::format("cannot put the workbook together: {}; check that TMPDIR can be written", cause));
}

void check(lxw_error error) {
  if (error != LXW_NO_ERROR) fail(lxw_strerror(error));
}

/// A spreadsheet reads _x0041_ as the letter A, unless the underscore is itself written that way. A cell holds 32,767
/// characters.
std::string cell_text(std::string_view text) {
  constexpr std::size_t longest = 32'000;
  std::string safe = printable(text);
  for (std::size_t at = 0; (at = safe.find("_x", at)) != std::string::npos; ++at) {
    if (at + 6 >= safe.size() || safe[at + 6] != '_') continue;
    constexpr std::string_view underscore = "_x005F_";
    safe.replace(at, 1, underscore);
    at += underscore.size();
  }
  // These two are valid UTF-8, but not valid XML.
  for (const char* last : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) {
    for (std::size_t at = 0; (at = safe.find(last, at)) != std::string::npos;) safe.replace(at, 3, "\xEF\xBF\xBD");
  }
  return safe.size() > longest ? printable(safe.substr(0, longest)) : safe;
}

const char* number_format(Cell::Kind kind) {
  constexpr std::array formats{"@", "General", "#,##0.0", "#,##0.00", "0.0%", "yyyy-mm-dd", "hh:mm", "[h]:mm"};
  return formats.at(static_cast<std::size_t>(kind));
}

/// The library writes only to a file with a name.
class TemporaryFile {
 public:
  TemporaryFile() {
    std::error_code error;
    path_ = (std::filesystem::temp_directory_path(error) / "nstar-XXXXXX").string();
    const int descriptor = error ? -1 : mkstemp(path_.data());
    if (descriptor < 0) fail("no temporary file can be made");
    close(descriptor);
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() { unlink(path_.c_str()); }

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

class Writer {
 public:
  explicit Writer(const std::string& path) : folder_(std::filesystem::path(path).parent_path()) {
    lxw_workbook_options options{};
    options.tmpdir = folder_.data();
    book_.reset(workbook_new_opt(path.c_str(), &options));
    if (!book_) fail("out of memory");
    lxw_doc_properties properties{};
    properties.created = 946'684'800;  // a fixed time, so that one result always gives the same bytes
    check(workbook_set_properties(book_.get(), &properties));
  }

  void add(const Sheet& sheet) {
    page_ = workbook_add_worksheet(book_.get(), sheet.name.c_str());
    if (page_ == nullptr) fail("a sheet was refused");
    const std::size_t most_lines = LXW_ROW_MAX - 10 - sheet.notes.size();
    lxw_row_t row = 0;
    for (; row < std::min(sheet.lines.size(), most_lines); ++row)
      write(row, sheet.lines[row], row == 0 ? Style::heading : Style::plain);
    if (!sheet.totals.empty()) write_totals(row++, sheet);
    const auto [columns, width] = fit_columns(sheet);
    if (sheet.lines.size() > most_lines)
      write_note(++row, "A sheet holds no more lines than these; CSV has them all.", columns, width);
    for (const std::string& note : sheet.notes) write_note(++row, note, columns, width);
    worksheet_freeze_panes(page_, 1, static_cast<lxw_col_t>(sheet.frozen_columns));
    worksheet_repeat_rows(page_, 0, 0);
    worksheet_set_landscape(page_);
    worksheet_fit_to_pages(page_, 1, 0);
  }

  void finish() { check(workbook_close(book_.release())); }

 private:
  enum class Style { plain, heading, total, note };

  lxw_format* format_for(Cell::Kind kind, Style style) {
    lxw_format*& format = formats_[{kind, style}];
    if (format != nullptr) return format;
    format = workbook_add_format(book_.get());
    // As "text", a long note would show as ####.
    if (style != Style::note) format_set_num_format(format, number_format(kind));
    if (style == Style::heading || style == Style::total) format_set_bold(format);
    if (style == Style::heading || style == Style::note) format_set_text_wrap(format);
    if (style == Style::heading || style == Style::note) format_set_align(format, LXW_ALIGN_VERTICAL_TOP);
    if (style == Style::heading) format_set_bg_color(format, 0xE8EDF2);
    if (style == Style::heading) format_set_align(format, LXW_ALIGN_CENTER);
    if (style == Style::total) format_set_top(format, LXW_BORDER_THIN);
    if (kind == Cell::Kind::text && style == Style::plain) format_set_indent(format, 1);
    return format;
  }

  void write(lxw_row_t row, const Cells& line, Style style) {
    constexpr double days_to_1970 = 25'569;
    for (lxw_col_t column = 0; column < std::min<std::size_t>(line.size(), LXW_COL_MAX); ++column) {
      const Cell& cell = line[column];
      lxw_format* format = format_for(cell.kind, style);
      if (cell.kind != Cell::Kind::text && std::isfinite(cell.number)) {
        const double shift = cell.kind == Cell::Kind::date ? days_to_1970 : 0;
        check(worksheet_write_number(page_, row, column, cell.number + shift, format));
      } else if (cell.kind != Cell::Kind::text) {
        check(worksheet_write_string(page_, row, column, std::isinf(cell.number) ? "unlimited" : "", format));
      } else if (!cell.text.empty() || style != Style::plain) {
        check(worksheet_write_string(page_, row, column, cell_text(cell.text).c_str(), format));
      }
    }
  }

  void write_totals(lxw_row_t row, const Sheet& sheet) {
    write(row, sheet.totals, Style::total);
    for (const std::size_t place : sheet.summed) {
      const auto column = static_cast<lxw_col_t>(place);
      std::array<char, LXW_MAX_CELL_RANGE_LENGTH> range{};
      lxw_rowcol_to_range(range.data(), 1, column, row - 1, column);
      const Cell& sum = sheet.totals.at(place);
      check(worksheet_write_formula_num(page_, row, column, fmt::format("=SUM({})", range.data()).c_str(),
                                        format_for(sum.kind, Style::total), sum.number));
    }
  }

  /// Returns their number, and their width together. A heading may take three lines.
  std::pair<lxw_col_t, double> fit_columns(const Sheet& sheet) {
    constexpr double narrowest = 11;
    constexpr double widest = 60;
    const Cells& headings = sheet.lines.front();
    const auto columns = static_cast<lxw_col_t>(std::min<std::size_t>(headings.size(), LXW_COL_MAX));
    double all = 0;
    double heading_lines = 1;
    for (lxw_col_t column = 0; column < columns; ++column) {
      const std::string& heading = headings[column].text;
      std::size_t longest = heading.size() / 2;
      for (const std::string_view word : split_words(heading, ' ')) longest = std::max(longest, word.size());
      for (const Cells& line : std::span(sheet.lines).subspan(1)) {
        if (column < line.size()) longest = std::max(longest, line[column].text.size());
      }
      const double width = std::clamp(static_cast<double>(longest) + 3, narrowest, widest);
      check(worksheet_set_column(page_, column, column, width, nullptr));
      all += width;
      heading_lines = std::max(heading_lines, std::ceil(1.2 * static_cast<double>(heading.size()) / width));
    }
    check(worksheet_set_row(page_, 0, LXW_DEF_ROW_HEIGHT * heading_lines, nullptr));
    return {columns, all};
  }

  /// Across the table, and over further columns if that is narrow.
  void write_note(lxw_row_t row, const std::string& note, lxw_col_t columns, double width) {
    constexpr double wide_enough = 100;
    constexpr double tallest = 400;
    for (; width < wide_enough; ++columns) width += LXW_DEF_COL_WIDTH;
    check(worksheet_merge_range(page_, row, 0, row, std::max<lxw_col_t>(columns, 2) - 1, cell_text(note).c_str(),
                                format_for(Cell::Kind::text, Style::note)));
    const double lines = std::ceil(static_cast<double>(note.size() + 1) / width);
    check(worksheet_set_row(page_, row, std::min(LXW_DEF_ROW_HEIGHT * lines, tallest), nullptr));
  }

  std::string folder_;
  std::unique_ptr<lxw_workbook, decltype(&lxw_workbook_free)> book_{nullptr, lxw_workbook_free};
  lxw_worksheet* page_ = nullptr;
  std::map<std::pair<Cell::Kind, Style>, lxw_format*> formats_;
};

}  // namespace
}  // namespace xlsx

void require_workbooks() {}

std::string xlsx_bytes(const std::vector<Sheet>& sheets) {
  const xlsx::TemporaryFile file;
  xlsx::Writer writer(file.path());
  for (const Sheet& sheet : sheets) writer.add(sheet);
  writer.finish();
  return read_local_file(file.path(), unlimited);
}

#else

void require_workbooks() {
  throw NotSupported("",
                     "this build cannot write a workbook, as it was made without libxlsxwriter; install that and "
                     "build again, or write .csv");
}

std::string xlsx_bytes(const std::vector<Sheet>& /*sheets*/) {
  require_workbooks();
  return "";
}

#endif

}  // namespace nstar::core
