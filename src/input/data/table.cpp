#include "input/data/table.hpp"

#include <algorithm>
#include <cstring>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "fields/limits.hpp"
#include "input/data/table_formats.hpp"
#include "model/field_table.hpp"

namespace nstar::core::input {
namespace {

constexpr std::size_t chunk_bytes = 1 << 20;
/// In place of a length: the length follows in full.
constexpr std::size_t long_text = 255;

bool is_json(std::string_view head) {
  while (is_remark(trimmed(head.substr(0, 100))) && head.find('\n') != std::string_view::npos) {
    head.remove_prefix(head.find('\n') + 1);
  }
  // A title or a timestamp may be in brackets too.
  const std::size_t first = head.find_first_not_of(" \t\n[");
  return first != std::string_view::npos && head[first] == '{';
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

std::string_view PackedTexts::Cursor::next() {
  if (rest_.empty()) {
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
  std::string key = normal_key(as_utf8(name));
  for (std::size_t at = 0; (at = key.find("\u00a0", at)) != std::string::npos;) key.erase(at, 2);
  std::erase_if(key, [](char letter) {
    return static_cast<unsigned char>(letter) < 0x80 && (letter < 'a' || letter > 'z') &&
           (letter < '0' || letter > '9');
  });
  return key;
}

void DataTable::add_column(std::string_view name) { columns_.push_back({as_utf8(name), columns_.size() + 1}); }

void DataTable::add_row(int line) {
  if (line - 1 != latest_line_) jumps_.push_back({static_cast<int>(rows_), line});
  latest_line_ = line;
  ++rows_;
}

void DataTable::add_cell(std::size_t column, std::string_view text) {
  if (text.empty()) return;
  DataColumn& target = columns_[column];
  if (target.sample.empty()) {
    target.sample = text;
    target.kept = keep_(target);
  }
  if (!target.kept) return;
  if (target.cells.size() == rows_) fail(rows_ - 1, target, "is given again in the same row; keep one");
  while (target.cells.size() + 1 < rows_) target.cells.push_back("");
  target.cells.push_back(text);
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
  return listed({names.begin(), names.end()}, "and");
}

void DataTable::fail(std::size_t row, const DataColumn& column, std::string_view problem) const {
  const auto index = static_cast<int>(row);
  const Jump jump = *std::prev(std::ranges::upper_bound(jumps_, index, {}, &Jump::row));
  PackedTexts::Cursor cursor(column.cells);
  for (std::size_t skipped = 0; skipped < row; ++skipped) cursor.next();
  const std::string_view cell = cursor.next();
  Place{file_.source, jump.line + index - jump.row, static_cast<int>(column.number)}.fail(
      fmt::format("{} is {}, which {}", in_quotes(column.name), cell.empty() ? "empty" : in_quotes(cell), problem));
}

void DataTable::refuse_request(std::string_view message) const {
  refuse("", Place{file_.source, header_line, 1}.prefix(message));
}

DataTable read_table(const FileReader& reader, const std::string& path, std::string_view known_column,
                     const ColumnFilter& keep) {
  const Place file = place_of(path == "-" ? "<stdin>" : path);
  DataTable table(file, keep);
  try {
    LineReader lines(open_blocks(reader, path, limits::data_bytes), file);
    if (is_json(lines.head())) {
      read_json_rows(lines, table);
    } else {
      read_csv_rows(lines, known_column, table);
    }
  } catch (const InputError&) {
    throw;
  } catch (const FileTooLarge& error) {
    refuse("", file.prefix(fmt::format("{}; use a part of it", error.what())));
  } catch (const std::runtime_error& error) {
    refuse("", file.prefix(fmt::format("cannot read the file ({}); check the path", error.what())));
  }
  if (table.rows() == 0) table.refuse_request("the file has no rows of data; check that it is the right one");
  return table;
}

}  // namespace nstar::core::input
