// A data file in memory: the text of the columns that may be asked for, and where each row was.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "input/files.hpp"
#include "input/scenario/node.hpp"

namespace nstar::core::input {

/// Texts that are read in order. Each is stored as what it adds to the start of the one before, which shrinks a
/// timestamp to a third.
class PackedTexts {
 public:
  void push_back(std::string_view text);
  [[nodiscard]] std::size_t size() const { return size_; }

  class Cursor {
   public:
    explicit Cursor(const PackedTexts& texts) : chunks_(texts.chunks_) {}
    /// Valid until the next call. Empty past the last text.
    std::string_view next();

   private:
    const std::vector<std::string>& chunks_;
    std::size_t next_chunk_ = 0;
    std::string_view rest_;
    std::string text_;
  };

 private:
  std::vector<std::string> chunks_;
  std::string last_;
  std::size_t size_ = 0;
};

struct DataColumn {
  std::string name;
  /// From 1.
  std::size_t number = 0;
  /// Its first cell that is not empty.
  std::string sample = {};
  bool kept = true;
  PackedTexts cells = {};
};

/// Whether to keep a column's cells, given its name and sample.
using ColumnFilter = std::function<bool(const DataColumn&)>;

/// What a column's name is matched by: its letters and digits, in lower case.
std::string column_key(std::string_view name);

class DataTable {
 public:
  DataTable(Place file, ColumnFilter keep) : file_(std::move(file)), keep_(std::move(keep)) {}

  void add_column(std::string_view name);
  void add_row(int line);
  /// In the latest row.
  void add_cell(std::size_t column, std::string_view text);

  [[nodiscard]] const std::vector<DataColumn>& columns() const { return columns_; }
  [[nodiscard]] std::size_t rows() const { return rows_; }

  /// Throws ScenarioError, listing the columns, unless the name fits just one.
  [[nodiscard]] const DataColumn& column(std::string_view name) const;
  [[nodiscard]] std::string column_names() const;

  /// Throws InputError: "file:line:column number: NAME is CELL, which `problem`".
  [[noreturn]] void fail(std::size_t row, const DataColumn& column, std::string_view problem) const;
  /// Throws ScenarioError, as the fault may as well be in what was asked for.
  [[noreturn]] void refuse_request(std::string_view message) const;

  int header_line = 1;
  /// 0 for JSON and for a single column.
  char separator = 0;
  /// The decimal mark that the first rows agree on, or 0.
  char decimal_mark = 0;

 private:
  struct Jump {
    int row;
    int line;
  };

  Place file_;
  ColumnFilter keep_;
  std::vector<DataColumn> columns_;
  std::size_t rows_ = 0;
  /// The rows that are not on the line after the row before.
  std::vector<Jump> jumps_;
  int latest_line_ = -1;
};

/// Reads CSV or JSON Lines, whatever the file is called. `known_column`, if any, helps to tell the header from a title.
/// Throws ScenarioError if the file cannot be read, and InputError for a fault inside it.
DataTable read_table(const FileReader& reader, const std::string& path, std::string_view known_column,
                     const ColumnFilter& keep);

}  // namespace nstar::core::input
