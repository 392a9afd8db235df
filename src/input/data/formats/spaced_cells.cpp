#include "input/data/formats/spaced_cells.hpp"

#include <algorithm>

#include "fields/utf8.hpp"
#include "input/data/cell_dates.hpp"
#include "input/data/cell_numbers.hpp"
#include "input/data/formats/header.hpp"

namespace nstar::core::input {
namespace {

bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }

/// From the start of one word to the end of a later one in the same line.
std::string_view from_to(std::string_view first, std::string_view last) {
  return {first.data(), static_cast<std::size_t>(last.data() - first.data()) + last.size()};
}

/// The position of the mark that closes the one at `open`, or the length of the line.
std::size_t closing_quote(std::string_view line, std::size_t open) {
  std::size_t at = open + 1;
  while (at < line.size() && line[at] != '"') at += line[at] == '\\' ? 2 : 1;
  return std::min(at, line.size());
}

void split_into_words(std::string_view line, Words& words) {
  words.clear();
  std::size_t last_bracket = std::string_view::npos;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (is_blank(line[at])) continue;
    const std::size_t start = at;
    if (line[at] == '[') {
      if (last_bracket == std::string_view::npos) last_bracket = line.rfind(']') + 1;
      if (last_bracket > at) at = line.find(']', at);
    }
    for (; at < line.size() && !is_blank(line[at]); ++at) {
      // After a mark, one more is a doubled one, which stands for itself.
      if (line[at] == '"' && (at == start || line[at - 1] == '=' || line[at - 1] == '"')) at = closing_quote(line, at);
    }
    words.push_back(line.substr(start, at - start));
  }
}

bool starts_as_clock(std::string_view word) {
  return word.size() >= 4 && is_digit(word[0]) && (word[1] == ':' || (is_digit(word[1]) && word[2] == ':'));
}

bool is_month_name(std::string_view word) {
  static const Words months = split_words(
      "jan feb mar apr may jun jul aug sep oct nov dec january february march "
      "april june july august september october november december",
      ' ');
  return word.size() >= 3 && !is_digit(word[0]) && has_word(months, word);
}

/// Of one to four digits, which a comma may follow.
bool is_day_or_year(std::string_view word) {
  if (word.ends_with(',')) word.remove_suffix(1);
  return !word.empty() && word.size() <= 4 && std::ranges::all_of(word, is_digit);
}

bool is_zone_word(std::string_view word) {
  const bool is_signed = word.starts_with('+') || word.starts_with('-');
  const bool is_offset = is_signed && ((word.size() == 5 && is_day_or_year(word.substr(1))) ||
                                       (word.size() == 6 && starts_as_clock(word.substr(1))));
  return is_offset || word == "UTC" || word == "GMT";
}

/// The first and the last of the words that belong to the time of day at `clock`.
std::pair<std::size_t, std::size_t> words_of_moment(const Words& words, std::size_t clock, DateWords dates) {
  const auto before = [&](std::size_t distance) { return distance <= clock ? words[clock - distance] : ""; };
  std::size_t first = clock;
  bool lacks_year = false;
  if (is_day_or_year(before(1))) {
    if (before(1).size() == 4 && ((is_month_name(before(2)) && is_day_or_year(before(3))) ||
                                  (is_month_name(before(3)) && is_day_or_year(before(2))))) {
      first -= 3;  // 16 Jun 2025, or Jun 16, 2025
    } else if (is_month_name(before(2))) {
      first -= 2;
      lacks_year = true;
    }
  } else if (dates == DateWords::joined) {
    if (const auto date = parse_stamp(before(1)); date && !date->has_time) --first;
  }
  if (first < clock && first > 0) {
    static const Words weekdays = split_words("mon tue wed thu fri sat sun mon, tue, wed, thu, fri, sat, sun,", ' ');
    if (has_word(weekdays, words[first - 1])) --first;
  }
  std::size_t last = clock;
  const auto next = [&] { return last + 1 < words.size() ? words[last + 1] : ""; };
  if (same_key(next(), "am") || same_key(next(), "pm")) ++last;
  if (is_zone_word(next())) ++last;
  // Only ctime, which starts with the weekday, puts the year last.
  if (lacks_year && first + 3 == clock && next().size() == 4 && is_day_or_year(next())) ++last;
  return {first, last};
}

/// Gives the stretch of each word of a line, from left to right.
class Ruler {
 public:
  explicit Ruler(std::string_view line) : at_(line.data()) {}

  Stretch measure(std::string_view word) { return {advance(word.data()), advance(word.data() + word.size())}; }

 private:
  std::size_t advance(const char* to) {
    for (; at_ < to; ++at_) characters_ += continues_character(*at_) ? 0 : 1;
    return characters_;
  }

  const char* at_;
  std::size_t characters_ = 0;
};

std::vector<Stretch> stretches_of(std::string_view line, DateWords dates) {
  std::vector<Stretch> stretches;
  Ruler ruler(line);
  for (const std::string_view word : split_at_spaces(line, dates)) stretches.push_back(ruler.measure(word));
  return stretches;
}

/// A stretch that has a blank on both sides in every line.
struct Strip {
  Stretch stretch;
  /// From the first word of the header in it to the last; empty if it has none.
  Stretch name = {};
  bool has_cells = false;

  [[nodiscard]] bool has_name() const { return name.end > 0; }
};

/// Empty if a strip holds two names, which are words of the header with two blanks or more between them.
std::vector<Strip> find_strips(std::string_view header, const Words& rows, DateWords dates) {
  std::vector<Strip> pieces;
  for (const Stretch name : stretches_of(header, DateWords::joined)) pieces.push_back({name, name});
  for (const std::string_view row : rows) {
    for (const Stretch cell : stretches_of(row, dates)) pieces.push_back({cell, {}, true});
  }
  std::ranges::sort(pieces, {}, [](const Strip& piece) { return piece.stretch.start; });
  std::vector<Strip> strips;
  for (const Strip& piece : pieces) {
    if (strips.empty() || piece.stretch.start > strips.back().stretch.end) {
      strips.push_back(piece);
      continue;
    }
    Strip& strip = strips.back();
    strip.stretch.end = std::max(strip.stretch.end, piece.stretch.end);
    strip.has_cells = strip.has_cells || piece.has_cells;
    if (!piece.has_name()) continue;
    if (strip.has_name() && piece.name.start > strip.name.end + 1) return {};
    strip.name = {strip.has_name() ? strip.name.start : piece.name.start, piece.name.end};
  }
  return strips;
}

}  // namespace

void split_at_spaces(std::string_view line, DateWords dates, Words& words) {
  split_into_words(line, words);
  // Words before `kept` are done. A moment takes in none that an earlier one has taken.
  std::size_t kept = 0;
  std::size_t free = 0;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (!starts_as_clock(words[i])) continue;
    const auto [first, last] = words_of_moment(words, i, dates);
    if (first < free) continue;
    const std::string_view moment = from_to(words[first], words[last]);
    if (dates == DateWords::apart) {
      words[i] = moment;
      continue;
    }
    while (free < first) words[kept++] = words[free++];
    words[kept++] = moment;
    free = last + 1;
  }
  words.erase(words.begin() + static_cast<std::ptrdiff_t>(kept), words.begin() + static_cast<std::ptrdiff_t>(free));
}

Words split_at_spaces(std::string_view line, DateWords dates) {
  Words words;
  split_at_spaces(line, dates, words);
  return words;
}

bool is_enclosed(std::string_view word) {
  return word.size() >= 2 &&
         ((word.front() == '"' && word.back() == '"') || (word.front() == '[' && word.back() == ']'));
}

std::vector<Stretch> find_aligned_columns(std::string_view header, std::string_view rule, const Words& rows,
                                          DateWords dates) {
  if (std::vector<Stretch> ruled = stretches_of(rule, dates); ruled.size() > 1) return ruled;
  std::vector<Stretch> columns;
  const std::vector<Strip> strips = find_strips(header, rows, dates);
  for (std::size_t i = 0; i < strips.size(); ++i) {
    const Strip& strip = strips[i];
    // A strip with no name holds the later words of the cells to its left. One with no cells is part of a name.
    const bool goes_on = i > 0 && (!strip.has_name() || (strip.name.start == strips[i - 1].name.end + 1 &&
                                                         !(strip.has_cells && strips[i - 1].has_cells)));
    if (goes_on) {
      columns.back().end = strip.stretch.end;
    } else {
      columns.push_back(strip.stretch);
    }
  }
  if (columns.size() < 2) columns.clear();
  return columns;
}

bool SpacedSplitter::split(std::string_view line) {
  split_at_spaces(line, spacing_.dates, cells);
  ends_in_quotes =
      !cells.empty() && cells.back().starts_with('"') && closing_quote(cells.back(), 0) == cells.back().size();
  const std::size_t width = spacing_.width;
  if (!spacing_.columns.empty() && (spacing_.has_phrases || cells.size() != width)) {
    if (!place_in_columns(line)) return false;
  } else if (width > 0 && cells.size() > width) {
    // The last column may be free text. If it starts with a value, the extra word may as well be further left.
    if (std::ranges::any_of(Words{cells[width - 1], cells[width]}, is_value_cell) && is_value_cell(cells.back())) {
      return false;
    }
    cells[width - 1] = from_to(cells[width - 1], cells.back());
    cells.resize(width);
  }
  remove_marks(line);
  return true;
}

bool SpacedSplitter::place_in_columns(std::string_view line) {
  const std::vector<Stretch>& columns = spacing_.columns;
  words_.swap(cells);
  cells.clear();
  Ruler ruler(line);
  std::size_t column = 0;
  for (const std::string_view word : words_) {
    const Stretch stretch = ruler.measure(word);
    const std::size_t earliest = column;
    while (column + 1 < columns.size() && stretch.end > columns[column + 1].start) ++column;
    if (column > earliest && stretch.start < columns[column - 1].end) return false;
    cells.resize(column + 1);
    cells[column] = cells[column].empty() ? word : from_to(cells[column], word);
  }
  return true;
}

void SpacedSplitter::remove_marks(std::string_view line) {
  unescaped_.clear();
  unescaped_.reserve(line.size());  // so that it does not move
  for (std::string_view& cell : cells) {
    if (!is_enclosed(cell)) continue;
    const bool is_quoted = cell.front() == '"';
    cell = trimmed(cell.substr(1, cell.size() - 2));
    if (!is_quoted || cell.find('\\') == std::string_view::npos) continue;
    const std::size_t start = unescaped_.size();
    for (std::size_t i = 0; i < cell.size(); ++i) {
      if (cell.substr(i, 2) == "\\\"" || cell.substr(i, 2) == "\\\\") ++i;
      unescaped_ += cell[i];
    }
    cell = std::string_view(unescaped_).substr(start);
  }
}

}  // namespace nstar::core::input
