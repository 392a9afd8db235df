// The rows of a table that `where` selects, and the numbers in them.
#pragma once

#include <vector>

#include "fields/data_source.hpp"
#include "input/data/cell_numbers.hpp"
#include "input/data/table.hpp"
#include "model/scenario.hpp"

namespace nstar::core::input {

class Selection {
 public:
  /// Throws if no row is left. The table must outlive the selection.
  Selection(const DataTable& table, const std::vector<std::pair<std::string, std::string>>& where);

  [[nodiscard]] const DataTable& table() const { return table_; }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// Calls visit(row, cell) for each selected row, in the file's order; or for every so many of them.
  template <class Visit>
  void for_each(const DataColumn& column, const Visit& visit, std::size_t stride = 1) const {
    PackedTexts::Cursor cursor(column.cells);
    std::size_t until_next = 1;
    for (std::size_t row = 0; row < selected_.size(); ++row) {
      if (selected_[row] && --until_next == 0) {
        visit(row, cursor.next());
        until_next = stride;
      } else {
        cursor.skip();
      }
    }
  }

  template <class Visit>
  void for_each_row(const Visit& visit) const {
    for (std::size_t row = 0; row < selected_.size(); ++row) {
      if (selected_[row]) visit(row);
    }
  }

  [[nodiscard]] std::string first_cell(const DataColumn& column) const;

  /// Leaves out the rows that have no value under the column, and returns which were kept. Throws if none is.
  std::vector<bool> skip_missing(const DataColumn& column);

  /// With the files, the column's name and the counts of rows.
  [[nodiscard]] DataSummary summary(const std::string& column) const;

  /// `kept` has a flag for each selected row.
  void keep(const std::vector<bool>& kept);

  /// The table's row for the selection's.
  [[nodiscard]] std::size_t row(std::size_t index) const;

 private:
  const DataTable& table_;
  std::vector<bool> selected_;
  std::size_t size_;
  std::size_t skipped_ = 0;
};

/// Empty, or a word for no value: null, NaN, N/A, -.
bool is_missing(std::string_view cell);

/// Throws the error for such a cell. `key` is how the user asks to skip them.
[[noreturn]] void fail_missing(const DataTable& table, std::size_t row, const DataColumn& column,
                               std::string_view key = "missing");

/// Throws where the file does not show whether 1,234 has a decimal mark or a thousands separator. Among whole
/// counts it has the latter.
char decimal_mark_of(const DataTable& table, const DataColumn& column, bool holds_counts = false);

/// Throws the error for a cell that is not a number with the column's decimal mark.
[[noreturn]] void fail_number(const DataTable& table, std::size_t row, const DataColumn& column, std::string_view cell);

/// Refuses a column whose name gives another unit than the one that would be assumed. `key` is how to give the unit.
void check_assumed_unit(const DataTable& table, const DataColumn& column, TimeUnit assumed, std::string_view key);

/// For a column that holds lengths of time.
void require_time_unit(const DataTable& table, const DataColumn& column, TimeUnit unit);

/// Whether `weight` of the unit make one ns, us, ms, s, min, h or d.
bool is_whole_unit(double weight, TimeUnit unit);

/// Refuses a time or a count that is negative or absurdly large.
void check_amount(const DataTable& table, std::size_t row, const DataColumn& column, double amount);

/// Adds weight * cell to the total of each selected row; no cell may be negative. If the weight is one whole unit of
/// time, a cell may have a unit of its own, as "90 s" and "00:01:30" do, and then adds that time in `unit`.
void add_amounts(const Selection& rows, const DataColumn& column, double weight, TimeUnit unit,
                 std::vector<double>& totals);

}  // namespace nstar::core::input
