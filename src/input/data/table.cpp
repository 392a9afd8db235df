#include "input/data/table.hpp"

#include <algorithm>
#include <charconv>
#include <cstring>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "input/encoding.hpp"
#include "model/field_table.hpp"

namespace nstar::core::input {
namespace {

constexpr std::size_t chunk_bytes = 1 << 20;
/// In place of a length: the length follows in full.
constexpr std::size_t long_text = 255;

/// 0 unless the name is a whole number.
int column_number(std::string_view name) {
  int number = 0;
  const char* end = name.data() + name.size();
  return std::from_chars(name.data(), end, number).ptr == end ? number : 0;
}

}  // namespace

void PackedTexts::push_back(std::string_view text) {
  const std::string_view start = text.substr(0, long_text);
  const auto shared = static_cast<std::size_t>(
      std::mismatch(start.begin(), start.end(), last_.begin(), last_.end()).first - start.begin());
  const std::size_t added = text.size() - shared;
  if (chunks_.empty() || chunks_.back().size() + added + 2 > chunk_bytes) {
    chunks_.emplace_back().reserve(size_ > 0 ? chunk_bytes : 0);
  }
  std::string& chunk = chunks_.back();
  chunk += static_cast<char>(shared);
  chunk += static_cast<char>(std::min(added, long_text));
  if (added >= long_text) chunk.append(reinterpret_cast<const char*>(&added), sizeof added);
  chunk += text.substr(shared);
  last_ = start;
  ++size_;
}

PackedTexts::Cursor::Cursor(const PackedTexts& texts) : chunks_(texts.chunks_), rows_(texts.size_) {
  if (texts.in_memory_) memory_cells_.emplace(*texts.in_memory_);
}

void PackedTexts::Cursor::skip() {
  if (memory_cells_) {
    ++next_row_;
  } else {
    next();
  }
}

std::string_view PackedTexts::Cursor::next() {
  if (rest_.empty()) {
    if (memory_cells_) return next_row_ < rows_ ? memory_cells_->text(next_row_++) : "";
    if (next_chunk_ == chunks_.size()) return "";
    rest_ = chunks_[next_chunk_++];
  }
  const std::size_t shared = static_cast<unsigned char>(rest_[0]);
  std::size_t added = static_cast<unsigned char>(rest_[1]);
  rest_.remove_prefix(2);
  if (added == long_text) {
    std::memcpy(&added, rest_.data(), sizeof added);
    rest_.remove_prefix(sizeof added);
  }
  if (text_.size() < shared + added) text_.resize(shared + added);
  rest_.copy(text_.data() + shared, added);
  rest_.remove_prefix(added);
  return {text_.data(), shared + added};
}

std::string column_key(std::string_view name) {
  if (column_number(name) < 0) return std::string(name);
  std::string key = normal_key(as_utf8(name));
  for (std::size_t at = 0; (at = key.find("\u00a0", at)) != std::string::npos;) key.erase(at, 2);
  std::erase_if(key, [](char letter) {
    return static_cast<unsigned char>(letter) < 0x80 && (letter < 'a' || letter > 'z') &&
           (letter < '0' || letter > '9');
  });
  return key;
}

const DataColumn* DataTable::numbered_column(std::string_view name) const {
  const std::int64_t number = column_number(name);
  const auto distance = static_cast<std::size_t>(std::abs(number));
  if (number == 0) return nullptr;
  if (number > 0) return distance <= columns_.size() ? &columns_[distance - 1] : nullptr;
  if (!has_header) return distance <= from_end_.size() ? &from_end_[distance - 1] : nullptr;
  return distance <= header_width_ ? &columns_[header_width_ - distance] : nullptr;
}

const DataColumn& DataTable::column(std::string_view name) const {
  std::vector<const DataColumn*> found;
  for (const DataColumn& one : columns_) {
    if (one.name == name) found.push_back(&one);
  }
  if (const std::string key = column_key(name); found.empty() && !key.empty()) {
    for (const DataColumn& one : columns_) {
      if (column_key(one.name) == key) found.push_back(&one);
    }
  }
  if (found.empty()) {
    if (const DataColumn* numbered = numbered_column(name)) return *numbered;
    refuse_request(fmt::format("there is no column {}; the columns are {}", in_quotes(name), column_names()));
  }
  if (found.size() > 1) {
    refuse_request(fmt::format("columns {} and {} are both called {}; rename one", found[0]->number, found[1]->number,
                               in_quotes(name)));
  }
  return *found.front();
}

std::string DataTable::column_names() const {
  constexpr std::size_t most_listed = 60;
  std::vector<std::string> names;
  for (const DataColumn& one : columns_) {
    if (!one.name.empty()) names.push_back(in_quotes(one.name));
  }
  if (const std::size_t count = names.size(); count > most_listed) {
    names.resize(most_listed);
    names.push_back(fmt::format("{} more", count - most_listed));
  }
  return listed({names.begin(), names.end()}, "and") + (hint_.empty() ? "" : fmt::format(" ({})", hint_));
}

void DataTable::fail(std::size_t row, const DataColumn& column, std::string_view problem) const {
  const auto index = static_cast<int>(row);
  const Jump jump = *std::prev(std::ranges::upper_bound(jumps_, index, {}, &Jump::row));
  PackedTexts::Cursor cursor(column.cells);
  for (std::size_t skipped = 0; skipped < row; ++skipped) cursor.skip();
  const std::string_view cell = cursor.next();
  const Part& part = *std::prev(std::ranges::upper_bound(parts_, row, {}, &Part::first_row));
  const int line = jump.line + (index - jump.row);
  std::size_t number = column.number;
  if (has_header) number = number <= part.numbers.size() ? part.numbers[number - 1] : 0;
  const std::string content = number == 0 ? "not in this file, and so empty" : cell.empty() ? "empty" : in_quotes(cell);
  Place{part.place.source, line, std::max(static_cast<int>(number), 1)}.fail(fmt::format(
      "{}{} is {}, which {}", in_sheet(part.sheet, line, number), in_quotes(column.name), content, problem));
}

void DataTable::refuse_request(std::string_view message) const {
  const Part& first = parts_.front();
  refuse("", first.place.prefix(in_sheet(first.sheet, 0, 0).append(message)));
}

std::string in_sheet(std::string_view sheet, int row, std::size_t column) {
  if (sheet.empty()) return "";
  if (column == 0) return fmt::format("in sheet {}: ", in_quotes(sheet));
  std::string letters;
  for (; column > 0; column = (column - 1) / 26) letters.insert(0, 1, static_cast<char>('A' + (column - 1) % 26));
  return fmt::format("in sheet {}, cell {}{}: ", in_quotes(sheet), letters, row);
}

}  // namespace nstar::core::input
