#include "input/data/formats/separated_cells.hpp"

#include <algorithm>

#include "fields/limits.hpp"

namespace nstar::core::input {
namespace {

std::string_view unpadded(std::string_view cell) {
  const auto is_padding = [](char letter) { return letter == ' ' || letter == '\t' || letter == '\0'; };
  while (!cell.empty() && is_padding(cell.front())) cell.remove_prefix(1);
  while (!cell.empty() && is_padding(cell.back())) cell.remove_suffix(1);
  return cell;
}

}  // namespace

bool RecordReader::next() {
  while (lines_.next(rest_)) {
    line = lines_.line_number();
    cells.clear();
    if (rest_.find('"') == std::string_view::npos) {
      do cells.push_back(unpadded(take_plain()));
      while (take_separator());
    } else {
      split_with_quotes();
    }
    if (std::ranges::any_of(cells, [](std::string_view cell) { return !cell.empty(); })) return true;
  }
  return false;
}

std::string_view RecordReader::take_plain() {
  const std::string_view cell = rest_.substr(0, rest_.find(separator_));
  rest_.remove_prefix(cell.size());
  return cell;
}

bool RecordReader::take_separator() {
  if (rest_.empty()) return false;
  rest_.remove_prefix(1);
  return true;
}

void RecordReader::split_with_quotes() {
  unquoted_.clear();
  ends_.clear();
  do {
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
    const bool spans_lines = rest_.starts_with('"') && take_quoted();
    const std::string_view plain = take_plain();
    // A stray mark has swallowed the rows up to the next one.
    if (spans_lines && !unpadded(plain).empty()) fail_unclosed();
    unquoted_ += plain;
    ends_.push_back(unquoted_.size());
  } while (take_separator());
  std::size_t start = 0;
  for (const std::size_t end : ends_) {
    cells.push_back(unpadded(std::string_view(unquoted_).substr(start, end - start)));
    start = end;
  }
}

bool RecordReader::take_quoted() {
  bool spans_lines = false;
  rest_.remove_prefix(1);
  while (true) {
    const std::size_t mark = rest_.find('"');
    unquoted_ += rest_.substr(0, mark);
    if (mark == std::string_view::npos) {
      if (static_cast<Count>(unquoted_.size()) > limits::data_line_bytes || !lines_.next(rest_)) fail_unclosed();
      unquoted_ += '\n';
      spans_lines = true;
      continue;
    }
    rest_.remove_prefix(mark + 1);
    if (!rest_.starts_with('"')) return spans_lines;
    unquoted_ += '"';
    rest_.remove_prefix(1);
  }
}

void RecordReader::fail_unclosed() const {
  lines_.place(line, ends_.size() + 1).fail("a quotation mark opens this cell and is not closed; close or remove it");
}

}  // namespace nstar::core::input
