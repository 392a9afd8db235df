#include "input/scenario/screening.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "input/encoding.hpp"

namespace nstar::core::input {
namespace {

/// A no-break, typographic, zero-width or ideographic space, as text copied from a web page has.
bool starts_with_odd_space(std::string_view text) {
  const bool typographic = text.starts_with("\xe2\x80") && text.size() > 2 &&
                           (static_cast<unsigned char>(text[2]) <= 0x8b || text[2] == '\xaf');
  return typographic || text.starts_with("\xc2\xa0") || text.starts_with("\xe3\x80\x80");
}

void screen_spaces(std::string_view text, const Place& file) {
  bool space_matters = true;
  bool in_comment = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (space_matters && !in_comment && starts_with_odd_space(text.substr(i))) {
      place_at(text, i, file).fail("this is a non-breaking or other Unicode space; replace it with a plain space");
    }
    const char letter = text[i];
    in_comment = letter != '\n' && (in_comment || letter == '#');
    if (letter != ' ') space_matters = letter == '\n' || letter == ':';
  }
}

// yaml-cpp holds back every token of a bracketed line until it knows whether that is a key, so the exact limits
// would come too late. The bound on depth is loose because brackets in text count here too.
void screen_size(std::string_view text, const Place& file) {
  Count depth = 0;
  Count items = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char letter = text[i];
    if (letter == '[' || letter == '{') ++depth;
    if ((letter == ']' || letter == '}') && depth > 0) --depth;
    if (depth > 0 && (letter == ',' || letter == '[' || letter == '{')) ++items;
    if (depth > 30 * limits::scenario_depth) refuse_depth(place_at(text, i, file));
    if (items > limits::scenario_nodes) refuse_node_count(place_at(text, i, file));
  }
}

/// The code of the escape \uXXXX at the offset, or 0.
char32_t escaped_unit(std::string_view text, std::size_t offset) {
  if (offset + 6 > text.size() || text.substr(offset, 2) != "\\u") return 0;
  unsigned unit = 0;
  std::from_chars(text.data() + offset + 2, text.data() + offset + 6, unit, 16);
  return unit;
}

}  // namespace

void screen_text(std::string_view text, const Place& file) {
  if (text.starts_with("```")) place_at(text, 0, file).fail("this is a Markdown fence; remove the lines of backticks");
  screen_spaces(text, file);
  screen_size(text, file);
}

void screen_indentation(std::string_view text, std::size_t offset, const Place& file) {
  const std::size_t line_start = text.substr(0, offset).rfind('\n') + 1;
  const std::size_t first = text.find_first_not_of(' ', line_start);
  if (first == std::string_view::npos || text[first] != '\t') return;
  place_at(text, first, file).fail("this line is indented with a tab, which YAML forbids; use spaces");
}

std::string untab_idle_lines(std::string text) {
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t first = std::min(text.find_first_not_of(" \t", start), text.size());
    if (first == text.size() || text[first] == '\n' || text[first] == '#')
      text.replace(start, first - start, first - start, ' ');
    start = std::min(text.find('\n', first), text.size()) + 1;
  }
  return text;
}

std::string join_escaped_surrogates(const std::string& text) {
  std::string joined;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\\' && escaped_unit(text, i) >> 10U == 0x36 && escaped_unit(text, i + 6) >> 10U == 0x37) {
      const unsigned code = from_surrogates(escaped_unit(text, i), escaped_unit(text, i + 6));
      joined += fmt::format("\\U{:08x}", code);
      i += 11;
    } else {
      joined += text[i];
      if (text[i] == '\\' && text[i + 1] == '\\') joined += text[++i];
    }
  }
  return joined;
}

// yaml-cpp accepts a quotation that is still open if the text ends with a line break. The mark at the start keeps it
// from guessing the encoding again.
std::istringstream stream_for_parser(const std::string& text) {
  return std::istringstream("\xef\xbb\xbf" + text + "\n#");
}

void refuse_depth(const Place& place) {
  place.fail(
      fmt::format("the scenario is nested deeper than the limit of {} levels; check the brackets and indentation",
                  limits::scenario_depth));
}

void refuse_node_count(const Place& place) {
  place.fail(fmt::format("the scenario is past the limit of {} nodes, with aliases expanded; move data to a file",
                         limits::scenario_nodes));
}

}  // namespace nstar::core::input
