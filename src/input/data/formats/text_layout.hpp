// How a text file holds its table, as told from its first lines.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/data/formats/header.hpp"
#include "input/data/formats/line_reader.hpp"
#include "input/data/formats/spaced_cells.hpp"

namespace nstar::core::input {

struct TextLine {
  int number = 0;
  std::string_view text;
};

/// The start of a file, without its blank lines.
struct FirstLines {
  /// Those that start with # or ; and come before any other. None if there is no other.
  std::vector<TextLine> comments = {};
  /// Up to `sampled_rows` of those that follow.
  std::vector<TextLine> body = {};
  /// The text from the first line of the body on.
  std::string_view body_text = {};
  bool has_only_comments = false;
};

struct TextLayout {
  /// ' ' for any run of blanks, and '\n' if each line is one cell.
  char separator = '\n';
  /// 0 if there is no header.
  int header_line = 0;
  /// Lines before this one are not data.
  int first_line = 1;
  std::vector<std::string> names = {};
  bool names_known_column = false;
  /// The first rows below the header.
  Sample rows = {};
  /// Whether the file may go on past them.
  bool sample_is_full = false;
  Spacing spacing = {};
  /// Whether "#Fields:" lines name the columns.
  bool declares_fields = false;
  /// Whether comments are skipped among the rows too.
  bool skips_comments = false;
};

inline bool is_comment(std::string_view line) { return line.starts_with('#') || line.starts_with(';'); }

/// What follows "#Fields:", by which a W3C log names its columns; nothing for any other line.
std::optional<std::string_view> declared_fields(std::string_view line);

/// The likeliest layout with commas, semicolons, tabs or bars, or else with one cell a line.
TextLayout find_separated_layout(const FirstLines& lines, const std::string& known_key);

/// Nothing unless most lines have several words, a value among them.
std::optional<TextLayout> find_spaced_layout(const FirstLines& lines, const std::string& known_key);

/// The likelier of the two. Reads no line.
TextLayout find_layout(LineReader& reader, const std::string& known_key);

}  // namespace nstar::core::input
