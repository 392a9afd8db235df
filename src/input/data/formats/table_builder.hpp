// Where the reader of each format puts its rows. It joins those of several files into one table.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "fields/keys.hpp"
#include "input/data/table.hpp"

namespace nstar::core::input {

/// What a reader has found out about the rows that it is about to add.
struct Heading {
  /// Of the header, or else 1.
  int line = 1;
  /// Empty if there is no header, or if the columns come one by one, as the keys of JSON objects do.
  std::vector<std::string> names = {};
  bool has_header = true;
  char separator = 0;
  char decimal_mark = 0;
  std::string sheet = {};
};

/// A reader counts columns from 0, as its own file has them.
class TableBuilder {
 public:
  TableBuilder(std::vector<std::string> files, ColumnFilter keep);

  void start_file(Place file);
  /// Comes before the file's rows, and again if its columns change. Without rows it leaves no trace in the table.
  void start_rows(Heading heading);

  void add_row(int line);
  /// With all its cells. Those past the end of a header are left out.
  void add_row(int line, const Words& cells);
  /// In the latest row.
  void add_cell(std::size_t column, std::string_view text);
  /// In place of any rows: the table is these columns, whose cells stay where they are.
  void take_columns(const std::shared_ptr<const MemoryTable>& source);
  /// Only after a row.
  void set_zone(std::size_t column, const std::string& zone);
  /// The column with this name, which is added if need be. Only after a row. Nothing if there are too many.
  std::optional<std::size_t> column_for_key(const std::string& key);

  void always_keep(const std::string& name) { always_kept_.insert(name); }
  /// What may explain a column that is not found. The first hint stays.
  void hint(std::string text);

  [[nodiscard]] const DataTable& table() const { return table_; }
  [[nodiscard]] const Place& file() const { return file_; }
  /// Throws ScenarioError, at the start of the current file.
  [[noreturn]] void refuse_request(std::string_view message) const;
  /// Throws InputError. `column` counts from 1.
  [[noreturn]] void fail(int line, std::size_t column, std::string_view message) const;

  /// Throws if there are no rows.
  DataTable finish();

 private:
  /// The fewest and the most cells in a row.
  struct Widths {
    std::size_t least = std::string::npos;
    std::size_t most = 0;
  };

  void open_part();
  void close_part();
  void add_column(std::string_view name);
  void add_numbered_columns(int line, std::size_t width);
  void store(DataColumn& column, std::string_view text);
  [[nodiscard]] bool is_asked_for(std::int64_t number) const;
  [[noreturn]] void refuse_to_join(std::string_view difference) const;

  DataTable table_;
  ColumnFilter keep_;
  std::set<std::string> always_kept_;
  /// The table's columns by their column_key.
  std::multimap<std::string, std::size_t> by_key_;
  std::vector<std::size_t> kept_from_end_;
  Widths first_widths_;
  Count filled_cells_ = 0;
  Count empty_cells_ = 0;
  int latest_line_ = -1;

  // The rest is about the current part.
  Place file_;
  Heading heading_;
  bool is_open_ = false;
  /// For each of its columns, the table's.
  std::vector<std::size_t> targets_;
  std::map<std::string, std::size_t> keys_;
  bool shares_a_column_ = false;
  Widths widths_;
};

}  // namespace nstar::core::input
