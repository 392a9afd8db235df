#include <algorithm>
#include <tuple>

#include "fields/limits.hpp"
#include "input/data/formats/separated_cells.hpp"
#include "input/data/formats/text_layout.hpp"

namespace nstar::core::input {
namespace {

Sample sample_records(std::string_view text, int first_line, char separator, const std::string& known_key) {
  Sample rows;
  try {
    LineReader lines(blocks_of(std::string(text)), place_of(""));
    RecordReader record(lines, separator);
    while (rows.size() < sampled_rows && record.next()) {
      // One cell past the limit is enough to have the table refused.
      record.cells.resize(std::min(record.cells.size(), static_cast<std::size_t>(limits::data_columns) + 1));
      rows.emplace_back(first_line - 1 + record.line, record.cells, known_key);
    }
  } catch (const InputError&) {
    // The separator is the wrong one, or the sample ends inside a cell. A true fault comes up again.
    return rows;
  }
  return rows;
}

std::optional<SampleRow> as_record(const TextLine& comment, char separator, const std::string& known_key) {
  std::string_view text = declared_fields(comment.text).value_or(comment.text);
  if (text.starts_with("# ")) text.remove_prefix(2);
  Sample rows = sample_records(text, comment.number, separator, known_key);
  if (rows.empty()) return {};
  return std::move(rows[0]);
}

/// Without empty cells at the end.
std::size_t filled_width(const SampleRow& row) {
  std::size_t width = row.cells.size();
  while (width > 0 && row.cells[width - 1].empty()) --width;
  return width;
}

/// Whether a line that starts as a comment is a row like `model`, as is one that starts with a ticket's number.
bool is_like(const SampleRow& row, const SampleRow& model) {
  if (row.cells.size() != model.cells.size() || (model.has_value(0) && !row.cells[0].empty())) return false;
  for (std::size_t column = 1; column < row.cells.size(); ++column) {
    if (row.has_value(column) && model.has_value(column)) return true;
  }
  return false;
}

/// Looks upwards through the comments for rows of data, and then for a header that fits the rows. Returns that header.
std::optional<SampleRow> search_comments(const std::vector<TextLine>& comments, const Sample& rows,
                                         const std::string& known_key, TextLayout& layout) {
  std::size_t filled = 0;
  std::size_t widest = 0;
  for (const SampleRow& row : rows) {
    filled = std::max(filled, filled_width(row));
    widest = std::max(widest, row.cells.size());
  }
  std::optional<SampleRow> header;
  std::size_t others = 0;
  for (auto comment = comments.rbegin(); comment != comments.rend() && others < sampled_rows; ++comment) {
    std::optional<SampleRow> row = as_record(*comment, layout.separator, known_key);
    if (!row) continue;
    if (others == 0 && !comment->text.starts_with("# ") && is_like(*row, rows[0])) {
      layout.first_line = row->line;
      continue;
    }
    ++others;
    if (row->values >= row->words || row->cells.size() < filled) continue;
    if (row->names_known_column) return row;
    if (layout.separator != ';' && comment->text.starts_with(';')) continue;
    if (!header && filled_width(*row) <= widest) header = std::move(row);
  }
  return header;
}

TextLayout layout_with(char separator, const FirstLines& lines, Sample rows, const std::string& known_key) {
  TextLayout layout{.separator = separator, .first_line = rows[0].line};
  std::optional<SampleRow> header;
  if (const SampleRow* found = find_header(rows)) header = *found;
  if (!header || !header->names_known_column) {
    std::optional<SampleRow> comment = search_comments(lines.comments, rows, known_key, layout);
    if (comment && (!header || comment->names_known_column)) header = std::move(comment);
  }
  if (header) {
    layout.header_line = header->line;
    if (header->line >= rows[0].line) layout.first_line = header->line + 1;
    layout.names = std::move(header->cells);
    layout.names_known_column = header->names_known_column;
    if (layout.names[0].starts_with("# ")) layout.names[0].erase(0, 2);
  }
  std::erase_if(rows, [&](const SampleRow& row) { return row.line < layout.first_line; });
  if (header && !rows.empty() && rows[0].words + rows[0].values == 0) rows.erase(rows.begin());  // a rule
  layout.rows = std::move(rows);
  return layout;
}

std::size_t width_of(const TextLayout& layout) {
  return layout.header_line > 0 ? layout.names.size() : layout.rows[0].cells.size();
}

/// Of two layouts, the one with the greater score is the likelier.
std::tuple<bool, bool, bool, int> score_of(const TextLayout& layout, int first_body_line) {
  int fit = 0;
  bool has_values = false;
  for (const SampleRow& row : layout.rows) {
    fit += (row.cells.size() == width_of(layout) ? 1 : 0) + (row.cells.size() > 1 ? 1 : 0);
    has_values = has_values || row.values > 0;
  }
  bool has_header = layout.header_line > 0;
  if (has_header && layout.separator == '\n') {
    // Any comment fits a single column, so that is no sign. Nor is a row such as "2,6,b" above one such as "3,1".
    has_header = layout.header_line >= first_body_line && !is_value_cell(split_words(layout.names[0], ',')[0]);
  }
  return {layout.names_known_column, has_values, has_header, fit};
}

}  // namespace

TextLayout find_separated_layout(const FirstLines& lines, const std::string& known_key) {
  if (lines.body.empty()) return {};
  const int first = lines.body[0].number;
  std::optional<TextLayout> best;
  // Commas come last, as they may be decimal marks.
  for (const char separator : {'\n', '\t', ';', '|', ','}) {
    Sample rows = sample_records(lines.body_text, first, separator, known_key);
    if (rows.empty()) continue;
    TextLayout layout = layout_with(separator, lines, std::move(rows), known_key);
    if (separator != '\n' && width_of(layout) < 2) continue;
    if (!best || score_of(layout, first) > score_of(*best, first)) best = std::move(layout);
  }
  return best ? std::move(*best) : TextLayout{.first_line = first};
}

}  // namespace nstar::core::input
