// Paragraphs and tables, laid out for a terminal.
#pragma once

#include <iosfwd>
#include <string_view>

#include "output/summary/rows.hpp"
#include "study/study.hpp"

namespace nstar::core {

/// Indented and aligned, with control characters escaped. Leaves out a column with no cells, and empty headings.
void write_table(std::ostream& out, const Table& table);

/// Wraps at 100 characters, escapes control characters and ends the line.
void write_paragraph(std::ostream& out, std::string_view text, std::string_view indent = "");

/// An empty line, the caption, the table and its note; nothing if the table has no rows.
void write_section(std::ostream& out, std::string_view caption, const Table& table);

/// The same for sentences, each on a line of its own.
void write_list(std::ostream& out, std::string_view caption, std::span<const std::string> sentences);

void write_warnings(std::ostream& out, const ResultBase& result);

/// The warnings, and how the figures were found.
void write_footer(std::ostream& out, const ResultBase& result);

}  // namespace nstar::core
