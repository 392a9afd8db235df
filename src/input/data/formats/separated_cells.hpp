// Cells between commas, semicolons, tabs or bars.
#pragma once

#include <string>
#include <vector>

#include "fields/keys.hpp"
#include "input/data/formats/line_reader.hpp"

namespace nstar::core::input {

/// Splits lines into cells as RFC 4180 does, but lets spaces stand around a cell and quotation marks inside one.
class RecordReader {
 public:
  /// A separator of '\n' makes one cell of each line.
  RecordReader(LineReader& lines, char separator) : lines_(lines), separator_(separator) {}

  /// Skips rows with nothing in any cell. False at the end of the file.
  bool next();

  /// Valid until the next row is read.
  Words cells;
  int line = 0;

 private:
  std::string_view take_plain();
  bool take_separator();
  void split_with_quotes();
  /// Returns whether the cell goes on past its line.
  bool take_quoted();
  [[noreturn]] void fail_unclosed() const;

  LineReader& lines_;
  char separator_;
  std::string_view rest_;
  std::string unquoted_;
  std::vector<std::size_t> ends_;
};

}  // namespace nstar::core::input
