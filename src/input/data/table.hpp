// A data file in memory: the text of the columns that may be asked for, and where each row was.
#pragma once

#include <compare>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "input/data/memory_cells.hpp"
#include "input/files.hpp"
#include "input/scenario/node.hpp"

namespace nstar::core::input {

/// Texts that are read in order. Each is stored as what it adds to the start of the one before, which shrinks a
/// timestamp to a third.
class PackedTexts {
 public:
  PackedTexts() = default;
  /// The texts of these cells, each written only as it is read.
  explicit PackedTexts(std::shared_ptr<const MemoryColumn> cells)
      : in_memory_(std::move(cells)), size_(in_memory_->size()) {}

  /// Null unless they are such cells. The readers of long columns then take the values, and skip the texts.
  [[nodiscard]] const MemoryColumn* in_memory() const { return in_memory_.get(); }
  template <class Cells>
  [[nodiscard]] const Cells* in_memory_as() const {
    return in_memory_ ? std::get_if<Cells>(&in_memory_->cells) : nullptr;
  }

  void push_back(std::string_view text);
  [[nodiscard]] std::size_t size() const { return size_; }

  class Cursor {
   public:
    explicit Cursor(const PackedTexts& texts);
    /// Valid until the next call. Empty past the last text.
    std::string_view next();
    void skip();

   private:
    const std::vector<std::string>& chunks_;
    std::size_t next_chunk_ = 0;
    std::string_view rest_;
    std::string text_;
    std::optional<MemoryCells> memory_cells_;
    std::size_t next_row_ = 0;
    std::size_t rows_;
  };

 private:
  std::shared_ptr<const MemoryColumn> in_memory_;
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
  /// The IANA zone of its times, if it says which.
  std::string zone = {};

  /// Whether its cells are lengths of time from memory, to which no unit of the scenario's or the name's applies.
  [[nodiscard]] bool holds_seconds() const {
    const auto* numbers = cells.in_memory_as<MemoryColumn::Numbers>();
    return numbers != nullptr && numbers->are_seconds;
  }
};

/// Whether to keep a column's cells, given its name and sample. It is also asked about the numbers by which a column
/// can be named, each as a column that has that name and nothing else.
using ColumnFilter = std::function<bool(const DataColumn&)>;

/// What a column's name is matched by: its letters and digits, in lower case. A number such as -1 keeps its sign.
std::string column_key(std::string_view name);

class DataTable {
 public:
  /// What a monitoring system's reply says of itself. These columns are kept, whatever the filter says.
  struct Series {
    std::string time_column;
    /// Empty if there is no one evident column of volumes, as in CloudWatch's reply with only an Average.
    std::string value_column;
    /// Its cell tells the series apart. Empty if there is only one.
    std::string series_column;
    /// The metric's: Prometheus' __name__ or CloudWatch's Label.
    std::string name;
    /// CloudWatch's Unit.
    std::string unit;
  };

  [[nodiscard]] const std::vector<DataColumn>& columns() const { return columns_; }
  [[nodiscard]] std::size_t rows() const { return rows_; }
  /// The files read, in order, with patterns expanded.
  [[nodiscard]] const std::vector<std::string>& files() const { return files_; }

  /// By its name, or else by its number: 1 is the first, and -1 the last. With no header, -1 is a column of its own,
  /// which holds the last cell of each row and is not among columns().
  /// Throws ScenarioError, listing the columns, unless the name fits just one.
  [[nodiscard]] const DataColumn& column(std::string_view name) const;
  /// For the end of a message. In brackets after the names comes anything that may explain why one is not among them.
  [[nodiscard]] std::string column_names() const;

  /// Throws InputError: "file:line:column number: NAME is CELL, which `problem`".
  [[noreturn]] void fail(std::size_t row, const DataColumn& column, std::string_view problem) const;
  /// Throws ScenarioError, as the fault may as well be in what was asked for.
  [[noreturn]] void refuse_request(std::string_view message) const;

  /// False if the columns are only numbered.
  bool has_header = true;
  /// Set for a monitoring system's reply.
  std::optional<Series> series;
  /// The column of the rows' times, if the table says which that is.
  std::string time_column;
  /// In the first file that has rows. 0 for JSON, for a workbook and for a single column.
  char separator = 0;
  /// The decimal mark that the first rows agree on, or 0.
  char decimal_mark = 0;

 private:
  friend class TableBuilder;

  /// The rows under one header: as a rule, those of one file.
  struct Part {
    /// Of the header.
    Place place;
    /// Empty unless the file is a workbook.
    std::string sheet;
    std::size_t first_row = 0;
    /// For each of the table's columns, its number in this part; 0 or past the end if it has none.
    std::vector<std::size_t> numbers = {};
  };

  struct Jump {
    int row;
    int line;
  };

  [[nodiscard]] const DataColumn* numbered_column(std::string_view name) const;

  std::vector<std::string> files_;
  std::vector<Part> parts_;
  std::vector<DataColumn> columns_;
  /// Columns -1, -2 and so on, where there is no header.
  std::vector<DataColumn> from_end_;
  /// Of the first header, from whose end negative numbers count. 0 for JSON objects, whose keys have no order.
  std::size_t header_width_ = 0;
  std::size_t rows_ = 0;
  /// The rows that are not on the line after the row before.
  std::vector<Jump> jumps_;
  std::string hint_;
};

/// The start of a message about a cell of a workbook: `in sheet "Calls", cell B7: `. Empty if there is no sheet.
std::string in_sheet(std::string_view sheet, int row, std::size_t column);

/// Where a table's rows are.
struct TableSource {
  /// Paths, patterns with *, or "-" for standard input. Their rows are joined.
  std::vector<std::string> files;
  /// In a workbook: a name, or a number from 1. If empty, the only sheet with data.
  std::string sheet = {};
  /// In JSON: the keys that lead to the list of rows, with dots between. If empty, the only list of objects.
  std::string rows = {};

  auto operator<=>(const TableSource&) const = default;
};

/// Reads text, JSON or workbooks, compressed or not, whatever the files are called. `known_column`, if any, helps to
/// tell the header from a title. Throws ScenarioError if a file cannot be read, and InputError for a fault inside it.
DataTable read_table(const FileReader& reader, const TableSource& source, std::string_view known_column,
                     const ColumnFilter& keep, const MemoryTables& in_memory = {});

}  // namespace nstar::core::input
