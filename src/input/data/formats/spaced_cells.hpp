// Cells between spaces, as in access logs and in the tables that programs print.
#pragma once

#include <string>
#include <vector>

#include "fields/keys.hpp"

namespace nstar::core::input {

/// What becomes of a date and time that is written as several words.
enum class DateWords {
  /// Each word is a cell, so that columns can be counted off. But the cell of the time also takes in the words without
  /// which it would be misread: a date whose month has a name, AM or PM, and a zone.
  apart,
  joined,
};

/// The words of a line, with their marks. One in "..." or in [...] may hold spaces.
void split_at_spaces(std::string_view line, DateWords dates, Words& words);
Words split_at_spaces(std::string_view line, DateWords dates);

/// Whether the word is in "..." or in [...].
bool is_enclosed(std::string_view word);

/// The stretch of a line that a column takes, in characters.
struct Stretch {
  std::size_t start = 0;
  std::size_t end = 0;
};

/// How the lines of one table are split.
struct Spacing {
  DateWords dates = DateWords::apart;
  /// The number of names in the header; 0 if there is none.
  std::size_t width = 0;
  /// Empty unless the columns are lined up. If they are, a cell can be blank or hold spaces.
  std::vector<Stretch> columns = {};
  /// Whether the first rows have cells of several words, so that a row's words cannot be counted off.
  bool has_phrases = false;
};

/// The columns of a table whose rows line up under its header; else none. `rule` is the line under the header if it is
/// one of dashes.
std::vector<Stretch> find_aligned_columns(std::string_view header, std::string_view rule, const Words& rows,
                                          DateWords dates);

class SpacedSplitter {
 public:
  explicit SpacedSplitter(Spacing spacing) : spacing_(std::move(spacing)) {}

  /// False if the words do not fit under the header.
  bool split(std::string_view line);

  /// Without their marks. Valid until the next line is split, and while the line lives.
  Words cells;
  /// Whether the last cell has an opening quotation mark and no closing one.
  bool ends_in_quotes = false;

 private:
  bool place_in_columns(std::string_view line);
  void remove_marks(std::string_view line);

  Spacing spacing_;
  Words words_;
  std::string unescaped_;
};

}  // namespace nstar::core::input
