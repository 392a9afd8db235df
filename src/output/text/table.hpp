// Rows of cells, and their layout on a terminal.
#pragma once

#include <iosfwd>
#include <string>
#include <vector>

namespace nstar::core {

struct Table {
  /// Numbers line up on the decimal point, and again on the ±.
  enum class Align { text, number };
  struct Heading {
    std::string title;
    Align align = Align::text;
    std::string unit{};
  };

  std::vector<Heading> columns;
  /// A row may be shorter than the headings.
  std::vector<std::vector<std::string>> rows;
};

/// Indented and aligned, with control characters escaped. Leaves out a column with no cells, and empty headings.
void write_table(std::ostream& out, const Table& table);

}  // namespace nstar::core
