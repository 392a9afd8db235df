// From the names of files to one table: each is opened, expanded, and given to the reader for its format.
#include <filesystem>
#include <set>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "input/data/formats/compression.hpp"
#include "input/data/formats/readers.hpp"
#include "input/data/table.hpp"
#include "model/field_table.hpp"

namespace nstar::core::input {
namespace {

Place place_of_file(const std::string& path) { return place_of(path == "-" ? "<stdin>" : path); }

/// Reports a failure of the file system as a fault in the request.
template <class Action>
void while_reading(const std::string& path, const Action& action) {
  try {
    action();
  } catch (const InputError&) {
    throw;
  } catch (const ScenarioError&) {
    throw;
  } catch (const FileTooLarge& error) {
    refuse("", place_of_file(path).prefix(fmt::format("{}; use a part of it", error.what())));
  } catch (const std::runtime_error& error) {
    refuse("", place_of_file(path).prefix(fmt::format("cannot read the file ({}); check the path", error.what())));
  }
}

std::vector<std::string> files_named(const FileReader& reader, const std::vector<std::string>& patterns) {
  std::vector<std::string> files;
  std::set<std::filesystem::path> seen;
  for (const std::string& pattern : patterns) {
    std::vector<std::string> matches;
    while_reading(pattern, [&] { matches = expand_pattern(reader, pattern); });
    if (matches.empty()) refuse("", place_of(pattern).prefix("no file matches this pattern; check the path"));
    for (std::string& path : matches) {
      if (!seen.insert(std::filesystem::path(path).lexically_normal()).second) {
        refuse("", place_of_file(path).prefix("the file is named twice, so its rows would count twice; name it once"));
      }
      files.push_back(std::move(path));
    }
  }
  if (files.empty()) refuse("", "the list of files is empty; name one");
  return files;
}

/// With none named, the first column of the files before is one that the next should have too.
std::string key_to_look_for(std::string_view known_column, const DataTable& so_far) {
  const bool borrows = known_column.empty() && so_far.has_header && !so_far.columns().empty();
  return column_key(borrows ? so_far.columns()[0].name : known_column);
}

}  // namespace

DataTable read_table(const FileReader& reader, const TableSource& source, std::string_view known_column,
                     const ColumnFilter& keep, const MemoryTables& in_memory) {
  const std::vector<std::string> files = files_named(reader, source.files);
  TableBuilder builder(files, keep);
  MonitoredSeries series;
  bool has_workbook = false;
  bool has_json = false;
  std::string time_column;
  for (const std::string& path : files) {
    const Place file = place_of_file(path);
    builder.start_file(file);
    if (const auto held = in_memory.find(path); held != in_memory.end()) {
      read_memory_rows(held->second, builder);
      time_column = held->second->time_column;
      continue;
    }
    const std::string known_key = key_to_look_for(known_column, builder.table());
    while_reading(path, [&] {
      PeekedSource stored(open_blocks(reader, path, limits::data_bytes));
      if (stored.start.starts_with("PK\x03\x04")) {
        has_workbook = true;
        return read_workbook_rows(stored.blocks, source.sheet, known_key, builder);
      }
      LineReader lines(expanded(std::move(stored), {file.source, 1, 1}), file);
      if (!is_json(lines)) return read_text_rows(lines, known_key, builder);
      has_json = true;
      read_json_rows(lines, source.rows, known_key, series, builder);
    });
  }
  if (!source.sheet.empty() && !has_workbook) builder.refuse_request("the file is not a workbook; remove sheet");
  if (!source.rows.empty() && !has_json) builder.refuse_request("the file is not JSON; remove rows");
  DataTable table = builder.finish();
  table.series = series.describe(table);
  table.time_column = table.series ? table.series->time_column : time_column;
  return table;
}

}  // namespace nstar::core::input
