#include <algorithm>

#include "fields/limits.hpp"
#include "input/data/formats/text_layout.hpp"

namespace nstar::core::input {
namespace {

Sample sample_words(const std::vector<TextLine>& lines, const Spacing& spacing) {
  SpacedSplitter splitter(spacing);
  Sample rows;
  for (const TextLine& line : lines) {
    splitter.split(line.text);
    splitter.cells.resize(std::min(splitter.cells.size(), static_cast<std::size_t>(limits::data_columns) + 1));
    rows.emplace_back(line.number, splitter.cells, "");
  }
  return rows;
}

/// The first row that looks like those in the later half of the sample, which are taken to be data.
std::size_t first_typical_row(const Sample& rows) {
  const std::size_t middle = rows.size() / 2;
  std::size_t least_width = std::string::npos;
  std::vector<std::size_t> values;
  for (std::size_t i = middle; i < rows.size(); ++i) {
    least_width = std::min(least_width, rows[i].cells.size());
    values.resize(std::max(values.size(), rows[i].cells.size()));
    for (std::size_t column = 0; column < rows[i].cells.size(); ++column) values[column] += rows[i].is_value[column];
  }
  const auto is_typical = [&](const SampleRow& row) {
    int balance = 0;
    for (std::size_t column = 0; column < values.size(); ++column) {
      if (2 * values[column] > rows.size() - middle) balance += row.has_value(column) ? 1 : -1;
    }
    return row.values > 0 && row.cells.size() >= least_width && balance >= 0;
  };
  return static_cast<std::size_t>(std::ranges::find_if(rows, is_typical) - rows.begin());
}

std::size_t count_with_width(const Words& rows, std::size_t width, DateWords dates) {
  return static_cast<std::size_t>(
      std::ranges::count_if(rows, [&](std::string_view row) { return split_at_spaces(row, dates).size() == width; }));
}

/// How the rows fit under a line, if it can be their header.
std::optional<Spacing> spacing_under(std::string_view header, std::string_view rule, const Words& rows) {
  const std::size_t width = split_at_spaces(header, DateWords::joined).size();
  const std::size_t joined = count_with_width(rows, width, DateWords::joined);
  const std::size_t apart = count_with_width(rows, width, DateWords::apart);
  // A header that is padded shows by its wide gaps where its names end.
  const bool is_padded = !rule.empty() || trimmed(header).find("  ") != std::string_view::npos;
  for (const DateWords dates : {DateWords::joined, DateWords::apart}) {
    std::vector<Stretch> columns = find_aligned_columns(header, rule, rows, dates);
    const std::size_t count = columns.size();
    if (count == 0 || (count != width && !is_padded)) continue;
    // Columns that run into each other here and there are better counted off.
    if (count < width && rule.empty() && joined == rows.size()) continue;
    const bool has_phrases = count != width || count_with_width(rows, count, dates) < rows.size();
    return Spacing{dates, count, std::move(columns), has_phrases};
  }
  if (width < 2) return {};
  const Spacing counted{joined >= apart ? DateWords::joined : DateWords::apart, width};
  if (2 * std::max(joined, apart) > rows.size()) return counted;
  return {};
}

bool set_header(TextLayout& layout, const TextLine& header, Spacing spacing, const std::string& known_key) {
  SpacedSplitter splitter(spacing);
  if (!splitter.split(header.text)) return false;
  splitter.cells.resize(spacing.width);
  const SampleRow names(header.number, splitter.cells, known_key);
  if (names.values > 0 || names.words == 0) return false;
  layout.header_line = header.number;
  layout.names = names.cells;
  layout.names_known_column = names.names_known_column;
  layout.spacing = std::move(spacing);
  return true;
}

/// A comment is the header only if it has a word for every cell of every row.
void take_header_from_comments(const std::vector<TextLine>& comments, const Words& rows, const std::string& known_key,
                               TextLayout& layout) {
  const auto has_words = [](const TextLine& line) {
    return line.text.find_first_not_of("#;-= \t") != std::string::npos;
  };
  const auto last = std::find_if(comments.rbegin(), comments.rend(), has_words);
  if (last == comments.rend()) return;
  const std::string_view text = last->text.substr(last->text.find_first_not_of("#;"));
  const std::size_t width = split_at_spaces(text, DateWords::joined).size();
  for (const DateWords dates : {DateWords::joined, DateWords::apart}) {
    if (count_with_width(rows, width, dates) < rows.size()) continue;
    // After a semicolon comes prose more often than names.
    TextLayout named = layout;
    set_header(named, {last->number, text}, {dates, width}, known_key);
    if (last->text.starts_with('#') || named.names_known_column) layout = std::move(named);
    return;
  }
}

}  // namespace

std::optional<TextLayout> find_spaced_layout(const FirstLines& lines, const std::string& known_key) {
  std::vector<TextLine> body = lines.body;
  if (!lines.has_only_comments) std::erase_if(body, [](const TextLine& line) { return is_remark(line.text); });
  const Sample sample = sample_words(body, {});
  std::size_t first = first_typical_row(sample);
  if (first == sample.size()) return {};
  // Rows with values directly above are data too, if of another kind, unless they are titles above a header.
  while (first > 0 && sample[first - 1].values > 0) --first;
  const auto is_data = [](const SampleRow& row) { return row.values > 0 && row.cells.size() > 1; };
  const auto start = static_cast<std::ptrdiff_t>(first);
  if (2 * std::count_if(sample.begin() + start, sample.end(), is_data) <= std::ssize(sample) - start) return {};

  TextLayout layout{.separator = ' ', .first_line = body[first].number};
  Words rows;
  for (std::size_t i = first; i < body.size(); ++i) {
    if (sample[i].values > 0) rows.push_back(body[i].text);
  }
  const bool is_ruled = first > 1 && sample[first - 1].words == 0;
  if (first == 0) {
    take_header_from_comments(lines.comments, rows, known_key, layout);
  } else {
    const TextLine& header = body[first - (is_ruled ? 2 : 1)];
    std::optional<Spacing> spacing = spacing_under(header.text, is_ruled ? body[first - 1].text : "", rows);
    if (spacing) set_header(layout, header, std::move(*spacing), known_key);
  }
  layout.rows = sample_words({body.begin() + start, body.end()}, layout.spacing);
  return layout;
}

}  // namespace nstar::core::input
