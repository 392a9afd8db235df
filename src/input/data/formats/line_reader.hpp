// The lines of a data file, in any encoding and with any line ends, without holding the file.
#pragma once

#include <string>
#include <string_view>

#include "input/encoding.hpp"
#include "input/files.hpp"
#include "input/scenario/node.hpp"

namespace nstar::core::input {

/// A comment, or the fence of a block that was copied from Markdown.
inline bool is_remark(std::string_view line) {
  return line.starts_with('#') || line.starts_with(';') || line.starts_with("//") || line.starts_with("```");
}

class LineReader {
 public:
  /// Refuses files that are not text. Passes on what the source throws.
  LineReader(BlockSource source, Place file);

  /// Whole lines from the start of the file: enough to tell its layout. Valid until the first call of next().
  [[nodiscard]] std::string_view head() const;

  /// As head(), but its last line may be cut short.
  [[nodiscard]] std::string_view text_so_far() const { return std::string_view(text_).substr(position_); }

  /// Makes head() longer, unless it is the whole file or as long as it may be.
  bool extend_head();

  /// The next line, as UTF-8 and without its end, valid until the call after. False at the end of the file.
  bool next(std::string_view& line);

  /// In place of next(), for text whose lines may be of any length: the next piece, valid until the call after. Empty
  /// at the end of the file.
  std::string_view next_piece();

  /// Whether the latest line is the file's last, and has no line ending.
  [[nodiscard]] bool line_is_open() const { return line_is_open_; }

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
  bool line_is_open_ = false;
};

}  // namespace nstar::core::input
