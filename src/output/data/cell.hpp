// A cell of a table, which CSV and a workbook each write in their own way.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace nstar::core {

struct Cell {
  /// All but the first are numbers, and differ in how a workbook shows them. A date counts days from 1970. A time is in
  /// days after midnight, and an elapsed one from the start.
  enum class Kind { text, number, tenths, hundredths, share, date, time, elapsed };

  Cell() = default;
  // NOLINTBEGIN(google-explicit-constructor): lines are written as lists of headings and names
  Cell(std::string words) : text(std::move(words)) {}
  Cell(std::string_view words) : text(words) {}
  Cell(const char* words) : text(words) {}
  // NOLINTEND(google-explicit-constructor)
  Cell(Kind shown, double value) : kind(shown), number(value) {}

  Kind kind = Kind::text;
  std::string text;
  double number = 0;
};

inline Cell number_cell(double value) { return {Cell::Kind::number, value}; }
inline Cell count_cell(std::integral auto count) { return number_cell(static_cast<double>(count)); }

/// Neighbouring cells of a line.
using Cells = std::vector<Cell>;

/// Takes the lines of a table one by one, the headings first.
using Lines = std::function<void(const Cells&)>;

inline void append(Cells& line, const Cells& more) { line.insert(line.end(), more.begin(), more.end()); }

inline void write_line(const Lines& out, std::initializer_list<Cells> groups) {
  Cells line;
  for (const Cells& group : groups) append(line, group);
  out(line);
}

}  // namespace nstar::core
