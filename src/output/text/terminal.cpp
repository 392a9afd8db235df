#include "output/text/terminal.hpp"

#include <algorithm>
#include <array>
#include <ostream>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "fields/utf8.hpp"
#include "input/error.hpp"
#include "output/numbers.hpp"
#include "output/summary/caution.hpp"
#include "output/summary/periods.hpp"

namespace nstar::core {
namespace {

/// In characters: a UTF-8 continuation byte takes no room.
std::size_t text_width(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(text, [](char c) { return !continues_character(c); }));
}

std::string padding(std::string_view text, std::size_t width) {
  std::string spaces(width - std::min(width, text_width(text)), ' ');
  return spaces;
}

/// "129.5 ± 0.4" is "129", ".5" and " ± 0.4".
std::array<std::string_view, 3> number_parts(std::string_view cell) {
  const std::size_t tail = std::min({cell.find(" ±"), cell.find(" ("), cell.size()});
  const std::size_t point = std::min(cell.find('.'), tail);
  return {cell.substr(0, point), cell.substr(point, tail - point), cell.substr(tail)};
}

void align_numbers(std::vector<std::string>& cells) {
  std::array<std::size_t, 2> widths{};
  for (const std::string& cell : cells) {
    const auto parts = number_parts(cell);
    widths = {std::max(widths[0], text_width(parts[0])), std::max(widths[1], text_width(parts[1]))};
  }
  for (std::string& cell : cells) {
    const auto [whole, fraction, tail] = number_parts(cell);
    cell = padding(whole, widths[0]).append(whole).append(fraction).append(padding(fraction, widths[1])).append(tail);
  }
}

/// The title, the unit and the cells, all of one width; nothing if every cell is empty.
std::vector<std::string> lay_out_column(const Table& table, std::size_t column) {
  std::vector<std::string> cells;
  cells.reserve(table.rows.size() + 2);
  for (const auto& row : table.rows) cells.push_back(column < row.size() ? printable(row[column]) : "");
  if (std::ranges::all_of(cells, [](const std::string& cell) { return cell.empty(); })) return {};
  const Table::Heading& heading = table.columns[column];
  if (heading.align == Table::Align::number) align_numbers(cells);
  cells.insert(cells.begin(), {printable(heading.title), heading.unit});
  std::size_t width = 0;
  for (const std::string& cell : cells) width = std::max(width, text_width(cell));
  for (std::string& cell : cells) cell += padding(cell, width);
  return cells;
}

bool parts_time_from_unit(std::string_view text, std::size_t space) {
  const std::string_view rest = text.substr(space + 1);
  const std::string_view word = rest.substr(0, rest.find_first_of(" ,.;"));
  return text[space - 1] >= '0' && text[space - 1] <= '9' && has_word({"ms", "s", "min", "h", "d"}, word);
}

/// The last space within the width that splits none of "N = 7", "1.5 ± 0.2", "45 s" and `code`; failing that, the
/// first.
std::size_t line_break(std::string_view text, std::size_t width) {
  for (std::size_t space = text.rfind(' ', width); space != std::string_view::npos && space > 0;
       space = text.rfind(' ', space - 1)) {
    const auto binds = [&](std::string_view sign) {
      return text.substr(0, space).ends_with(sign) || text.substr(space + 1).starts_with(sign);
    };
    const bool is_in_code =
        std::ranges::count(text.substr(0, space), '`') % 2 == 1 && text.find('`', space) != std::string_view::npos;
    if (!binds("=") && !binds("±") && !is_in_code && !parts_time_from_unit(text, space)) return space;
  }
  return text.find(' ');
}

}  // namespace

void write_table(std::ostream& out, const Table& table) {
  std::vector<std::string> lines(table.rows.size() + 2);
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const std::vector<std::string> cells = lay_out_column(table, column);
    for (std::size_t i = 0; i < cells.size(); ++i) lines[i].append("  ").append(cells[i]);
  }
  for (std::string& line : lines) {
    line.erase(line.find_last_not_of(' ') + 1);
    if (!line.empty()) out << line << '\n';
  }
}

void write_paragraph(std::ostream& out, std::string_view text, std::string_view indent) {
  const std::size_t line_width = 100 - indent.size();
  const std::string safe = printable(text);
  std::string_view rest = safe;
  while (rest.size() > line_width) {
    const std::size_t space = line_break(rest, line_width);
    if (space == std::string_view::npos) break;
    out << indent << rest.substr(0, space) << '\n';
    rest.remove_prefix(space + 1);
  }
  out << indent << rest << '\n';
}

void write_section(std::ostream& out, std::string_view caption, const Table& table) {
  if (table.rows.empty()) return;
  out << '\n' << printable(caption) << '\n';
  write_table(out, table);
  if (!table.note.empty()) write_paragraph(out, table.note, "  ");
}

void write_list(std::ostream& out, std::string_view caption, std::span<const std::string> sentences) {
  if (sentences.empty()) return;
  out << '\n' << caption << '\n';
  for (const std::string& sentence : sentences) write_paragraph(out, sentence, "  ");
}

void write_warnings(std::ostream& out, const ResultBase& result) {
  if (!result.warnings.empty()) out << '\n';
  for (const std::string& warning : result.warnings) write_paragraph(out, "Warning: " + warning);
}

void write_footer(std::ostream& out, const ResultBase& result) {
  write_warnings(out, result);
  if (result.method != Method::simulate) {
    out << '\n' << solved_sentence(result.method) << '\n';
    return;
  }
  out << '\n';
  write_paragraph(out, fmt::format("{} Simulated {} customers with seed {}.", interval_meaning(result.scenario),
                                   format_count(result.customers), result.scenario.run.seed));
}

}  // namespace nstar::core
