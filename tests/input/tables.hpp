// Tables read from texts in the test, and written out in one line.
#pragma once

#include <array>
#include <map>

#include "input/data/table.hpp"
#include "reading.hpp"

namespace nstar::core::testing {

inline bool keep_all(const input::DataColumn&) { return true; }

inline input::TableSource on_sheet(const std::string& sheet) { return {{}, sheet, ""}; }
inline input::TableSource at_path(const std::string& rows) { return {{}, "", rows}; }

/// The files are called a, b and so on.
inline input::DataTable table_of(const std::vector<std::string>& files, input::TableSource source = {},
                                 const std::string& known_column = "", const input::ColumnFilter& keep = keep_all) {
  for (std::size_t i = 0; i < files.size(); ++i) source.files.emplace_back(1, static_cast<char>('a' + i));
  const FileReader reader = [&](const std::string& path, Count) {
    return files.at(static_cast<std::size_t>(path[0] - 'a'));
  };
  return input::read_table(reader, source, known_column, keep);
}

/// "1|2|3".
inline std::string cells_of(const input::DataTable& table, const input::DataColumn& column) {
  input::PackedTexts::Cursor cursor(column.cells);
  std::string text;
  for (std::size_t row = 0; row < table.rows(); ++row) text.append(row > 0 ? "|" : "").append(cursor.next());
  return text;
}

inline std::string cells_of(const input::DataTable& table, std::string_view name) {
  return cells_of(table, table.column(name));
}

/// What `describe` returns, or the message of what it throws.
template <class Describe>
std::string outcome_of(const Describe& describe) {
  try {
    return describe();
  } catch (const std::runtime_error& error) {
    return error.what();
  }
}

/// "t=1|2; n=5|6", or the message of the refusal.
inline std::string shown(const std::vector<std::string>& files, const input::TableSource& source = {},
                         const std::string& known_column = "") {
  return outcome_of([&] {
    const input::DataTable table = table_of(files, source, known_column);
    std::string text;
    for (const input::DataColumn& column : table.columns()) {
      text.append(text.empty() ? "" : "; ").append(column.name).append("=").append(cells_of(table, column));
    }
    return text;
  });
}

/// Each is a file, and what should come of it.
using Outcomes = std::vector<std::pair<std::string, std::string>>;

inline void check_tables(const Outcomes& outcomes) {
  for (const auto& [file, table] : outcomes) {
    INFO(file.substr(0, 400));
    CHECK(shown({file}) == table);
  }
}

inline void check_mentions(const std::string& message, const std::string& part) {
  INFO(message << "\nwanted " << part);
  CHECK(mentions(message, part));
}

inline void check_messages(const Outcomes& outcomes) {
  for (const auto& [file, part] : outcomes) check_mentions(shown({file}), part);
}

inline std::string copies_of(const std::string& text, int count) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

}  // namespace nstar::core::testing
