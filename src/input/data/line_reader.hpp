// The lines of a data file, in any encoding and with any line ends, without holding the file.
#pragma once

#include <string>
#include <string_view>

#include "input/encoding.hpp"
#include "input/files.hpp"

namespace nstar::core::input {

class LineReader {
 public:
  /// Refuses files that are not text. Passes on what the source throws.
  LineReader(BlockSource source, Place file);

  /// Whole lines from the start of the file: enough to tell its layout. Valid until the first call of next().
  [[nodiscard]] std::string_view head() const;

  /// The next line, as UTF-8 and without its end, valid until the call after. False at the end of the file.
  bool next(std::string_view& line);

  /// Of the latest line, from 1.
  [[nodiscard]] int line_number() const { return line_number_; }

  [[nodiscard]] Place place(int line, std::size_t column) const {
    return {file_.source, line, static_cast<int>(column)};
  }

 private:
  bool read_more();
  void unify_line_ends(std::size_t from);

  BlockSource source_;
  Place file_;
  CodeUnits units_;
  std::string undecoded_;
  std::string text_;
  std::size_t position_ = 0;
  Count bytes_read_ = 0;
  int line_number_ = 0;
  bool after_carriage_return_ = false;
  bool ended_ = false;
};

}  // namespace nstar::core::input
