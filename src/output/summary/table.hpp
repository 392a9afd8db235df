// Rows of cells, which a terminal and a report each lay out in their own way.
#pragma once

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

}  // namespace nstar::core
