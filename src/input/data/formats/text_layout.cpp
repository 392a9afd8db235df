#include "input/data/formats/text_layout.hpp"

#include <algorithm>

#include "input/data/cell_dates.hpp"
#include "input/data/cell_numbers.hpp"

namespace nstar::core::input {
namespace {

FirstLines first_lines_of(std::string_view head, bool sets_comments_apart) {
  FirstLines lines{.has_only_comments = !sets_comments_apart};
  for (int number = 1; !head.empty() && lines.body.size() < sampled_rows; ++number) {
    const std::string_view text = head.substr(0, head.find('\n'));
    if (sets_comments_apart && lines.body.empty() && is_comment(text)) {
      lines.comments.push_back({number, text});
    } else if (!trimmed(text).empty()) {
      if (lines.body.empty()) lines.body_text = head;
      lines.body.push_back({number, text});
    }
    head.remove_prefix(std::min(text.size() + 1, head.size()));
  }
  return lines;
}

FirstLines read_first_lines(LineReader& reader) {
  FirstLines lines = first_lines_of(reader.head(), true);
  const auto is_short = [&] { return lines.body.size() < (lines.comments.empty() ? 1 : sampled_rows); };
  while (is_short() && reader.extend_head()) lines = first_lines_of(reader.head(), true);
  // Every row may start with a ticket's number, or with an empty cell before a semicolon.
  return lines.body.empty() ? first_lines_of(reader.head(), false) : lines;
}

template <class Test>
bool holds_in_most(const Sample& rows, const Test& test) {
  return 2 * std::ranges::count_if(rows, test) > std::ssize(rows);
}

/// A value and no more. A date with a zone is read whatever follows it, which may be the rest of a log's line.
bool is_bare_value(const SampleRow& row, std::size_t column) {
  if (!row.has_value(column)) return false;
  if (!parse_stamp(row.cells[column]).value_or(Stamp{}).offset) return true;
  const Words words = split_at_spaces(row.cells[column], DateWords::joined);
  return words.size() == 1 || (words.size() == 2 && !is_digit(words[1].front()));
}

bool has_bare_value(const SampleRow& row) {
  for (std::size_t column = 0; column < row.cells.size(); ++column) {
    if (is_bare_value(row, column)) return true;
  }
  return false;
}

bool has_time_cell(const SampleRow& row) {
  return std::ranges::any_of(row.cells,
                             [](const std::string& cell) { return parse_stamp(cell).value_or(Stamp{}).has_time; });
}

/// Whether most lines have words in "..." or [...], as those of access logs do.
bool has_enclosed_words(const FirstLines& lines) {
  return 2 * std::ranges::count_if(lines.body,
                                   [](const TextLine& line) {
                                     const Words words = split_at_spaces(line.text, DateWords::apart);
                                     return words.size() > 2 && std::ranges::any_of(words, is_enclosed);
                                   }) >
         std::ssize(lines.body);
}

bool has_separator_in_a_word(const SampleRow& row) {
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (!row.is_value[i] && row.cells[i].find_first_of(",;|") != std::string::npos) return true;
  }
  return false;
}

bool spaces_beat_one_column(const TextLayout& spaced, const TextLayout& whole, const FirstLines& lines) {
  if (spaced.names_known_column) return true;
  // A title can hide the separator of a table that has no header.
  if (holds_in_most(spaced.rows, has_separator_in_a_word) && !has_enclosed_words(lines)) return false;
  if (holds_in_most(whole.rows, has_bare_value)) {
    // "12 345" may be one number, but not among rows such as "12 34".
    const auto is_all_values = [](const SampleRow& row) { return row.values > 1 && row.words == 0; };
    const auto is_one_value = [](const SampleRow& row) { return has_bare_value(row) || is_remark(row.cells[0]); };
    const bool has_exception = whole.header_line >= spaced.first_line || !std::ranges::all_of(whole.rows, is_one_value);
    return has_exception && std::ranges::all_of(spaced.rows, is_all_values);
  }
  // What is left may be one column of dates in a form that is not known.
  const auto is_one_date = [](const SampleRow& row) {
    return split_at_spaces(row.cells[0], DateWords::joined).size() == 1;
  };
  if (holds_in_most(whole.rows, is_one_date)) return false;
  constexpr std::size_t most_words_in_a_date = 6;
  const bool has_one_name = whole.header_line >= lines.body[0].number && whole.names[0].find(' ') == std::string::npos;
  return !has_one_name || has_enclosed_words(lines) || spaced.rows[0].cells.size() > most_words_in_a_date;
}

bool spaces_beat_separator(const TextLayout& spaced, const TextLayout& separated, const FirstLines& lines) {
  const Sample& rows = separated.rows;
  const bool is_split = holds_in_most(rows, [](const SampleRow& row) { return row.cells.size() > 1; });
  const bool has_header = separated.header_line >= lines.body[0].number && separated.header_line < spaced.first_line;
  if (has_header && (is_split || rows.empty())) return false;
  const bool is_log = holds_in_most(spaced.rows, has_time_cell);
  if (!holds_in_most(rows, has_bare_value)) return !is_split || is_log || has_enclosed_words(lines);
  // The numbers may be parts of an address such as /items?id=1,2,3.
  const auto starts_with_value = [](const SampleRow& row) { return is_bare_value(row, 0); };
  return is_log && has_enclosed_words(lines) && !holds_in_most(rows, has_time_cell) &&
         !holds_in_most(rows, starts_with_value);
}

/// The layout of a W3C log, if the file is one.
std::optional<TextLayout> find_declared_layout(const FirstLines& lines) {
  for (const TextLine& line : lines.has_only_comments ? lines.body : lines.comments) {
    const auto fields = declared_fields(line.text);
    if (!fields || fields->find(',') != std::string_view::npos) continue;
    // The reader takes the names from that line, as it does wherever they change.
    const bool has_tabs = lines.body[0].text.find('\t') != std::string_view::npos;
    return TextLayout{.separator = has_tabs ? '\t' : ' ', .first_line = line.number, .declares_fields = true};
  }
  return {};
}

}  // namespace

std::optional<std::string_view> declared_fields(std::string_view line) {
  constexpr std::string_view directive = "#fields";
  if (line.size() <= directive.size() || !same_key(line.substr(0, directive.size()), directive)) return {};
  if (line[directive.size()] != ':' && line[directive.size()] != '\t') return {};
  return trimmed(line.substr(directive.size() + 1));
}

TextLayout find_layout(LineReader& reader, const std::string& known_key) {
  const FirstLines lines = read_first_lines(reader);
  if (std::optional<TextLayout> declared = find_declared_layout(lines)) return std::move(*declared);
  TextLayout separated = find_separated_layout(lines, known_key);
  separated.sample_is_full = lines.body.size() == sampled_rows;
  if (separated.names_known_column) return separated;
  std::optional<TextLayout> spaced = find_spaced_layout(lines, known_key);
  const bool is_whole = separated.separator == '\n';
  // To ask for column 2 is to say that there are several.
  const bool needs_columns = is_whole && known_key.size() == 1 && known_key[0] >= '2' && known_key[0] <= '9';
  const auto spaces_win = is_whole ? spaces_beat_one_column : spaces_beat_separator;
  if (spaced && (needs_columns || spaces_win(*spaced, separated, lines))) {
    // A mark with a space after it starts a comment, and not a cell.
    spaced->skips_comments = !lines.has_only_comments || lines.body[0].text.find(' ') == 1;
    return std::move(*spaced);
  }
  separated.skips_comments = is_whole && lines.has_only_comments;
  return separated;
}

}  // namespace nstar::core::input
