#include "input/data/rows.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "input/data/cell_durations.hpp"
#include "input/data/column_names.hpp"
#include "input/encoding.hpp"
#include "input/numbers.hpp"

namespace nstar::core::input {
namespace {

/// Letter case does not matter, nor whether 200 is written 200.0.
class WantedValue {
 public:
  explicit WantedValue(std::string_view text) : text_(trimmed(text)), number_(without_zeros(text_)) {}

  [[nodiscard]] bool matches(std::string_view cell) const {
    if (number_ && cell != text_) return without_zeros(cell) == number_;
    return same_key(cell, text_) || (cell.size() < text_.size() && same_key(as_utf8(cell), text_));
  }

 private:
  static std::optional<std::pair<std::int64_t, int>> without_zeros(std::string_view text) {
    // Leading zeros and long rows of digits make codes, not numbers.
    if (text.size() > 15 || (text.size() > 1 && text[0] == '0' && is_digit(text[1]))) return {};
    auto number = parse_decimal(text, '.');
    if (!number) return {};
    if (number->digits == 0) return std::pair(0, 0);
    for (; number->digits % 10 == 0; number->digits /= 10) ++number->exponent;
    return std::pair(number->digits, number->exponent);
  }

  std::string_view text_;
  std::optional<std::pair<std::int64_t, int>> number_;
};

std::string some_values(const Selection& rows, const DataColumn& column) {
  constexpr std::size_t most_listed = 10;
  std::vector<std::string> values;
  rows.for_each(column, [&](std::size_t, std::string_view cell) {
    if (values.size() > most_listed) return;
    std::string value = values.size() < most_listed ? in_quotes(as_utf8(cell)) : "more";
    if (std::ranges::count(values, value) == 0) values.push_back(std::move(value));
  });
  return listed({values.begin(), values.end()}, "and");
}

}  // namespace

Selection::Selection(const DataTable& table, const std::vector<std::pair<std::string, std::string>>& where)
    : table_(table), selected_(table.rows(), true), size_(table.rows()) {
  for (const auto& [column_name, value] : where) {
    const DataColumn& column = table.column(column_name);
    const WantedValue wanted(value);
    std::vector<bool> still_selected(table.rows());
    for_each(column, [&](std::size_t row, std::string_view cell) { still_selected[row] = wanted.matches(cell); });
    const auto left = static_cast<std::size_t>(std::count(still_selected.begin(), still_selected.end(), true));
    if (left == 0) {
      table.refuse_request(fmt::format("no row{} has {} under {}; the values there are {}",
                                       size_ < table.rows() ? " that is selected so far" : "", in_quotes(value),
                                       in_quotes(column.name), some_values(*this, column)));
    }
    selected_ = std::move(still_selected);
    size_ = left;
  }
}

std::size_t Selection::row(std::size_t index) const {
  std::size_t found = 0;
  while (!selected_[found] || index-- > 0) ++found;
  return found;
}

std::string Selection::first_cell(const DataColumn& column) const {
  PackedTexts::Cursor cursor(column.cells);
  for (std::size_t passed = row(0); passed > 0; --passed) cursor.skip();
  return std::string(cursor.next());
}

std::vector<bool> Selection::skip_missing(const DataColumn& column) {
  std::vector<bool> kept;
  kept.reserve(size_);
  if (const auto* moments = column.cells.in_memory_as<MemoryColumn::Moments>()) {
    for_each_row([&](std::size_t row) { kept.push_back(moments->values[row] != MemoryColumn::Moments::missing); });
  } else {
    for_each(column, [&](std::size_t, std::string_view cell) { kept.push_back(!is_missing(cell)); });
  }
  keep(kept);
  skipped_ += kept.size() - size_;
  if (size_ == 0)
    table_.refuse_request(fmt::format("no selected row has a value under {}; choose another column from {}",
                                      in_quotes(column.name), table_.column_names()));
  return kept;
}

DataSummary Selection::summary(const std::string& column) const {
  return {table_.files(), column, static_cast<Count>(size_), static_cast<Count>(skipped_)};
}

void Selection::keep(const std::vector<bool>& kept) {
  expects(kept.size() == size_, "a flag for each selected row");
  auto flag = kept.begin();
  for (auto is_selected : selected_) is_selected = is_selected && *flag++;
  size_ = static_cast<std::size_t>(std::ranges::count(kept, true));
}

bool is_missing(std::string_view cell) {
  if (cell.empty()) return true;
  if (is_digit(cell.front())) return false;
  if (cell == "-1") return true;  // as load balancers and workload archives write it
  return has_word(
      {"null", "nan", "n/a", "-", "na", "#n/a", "none", "nat", "\\N", "--", "\u2013", "\u2014", "unknown", "undefined"},
      cell);
}

void fail_missing(const DataTable& table, std::size_t row, const DataColumn& column, std::string_view key) {
  table.fail(row, column,
             fmt::format("is not a number or a time; to leave out the rows with no value, set {} to skip", key));
}

char decimal_mark_of(const DataTable& table, const DataColumn& column, bool holds_counts) {
  if (column.cells.in_memory() != nullptr && column.cells.in_memory_as<MemoryColumn::Texts>() == nullptr) return '.';
  struct Doubt {
    std::size_t row;
    char mark;
    double as_fraction;
  };
  std::optional<Doubt> doubt;
  bool has_unmarked = false;
  double largest_unmarked = 0;
  PackedTexts::Cursor cursor(column.cells);
  for (std::size_t row = 0; row < column.cells.size(); ++row) {
    const std::string_view cell = cursor.next();
    const auto marked = std::ranges::find_if(cell, [](char letter) { return letter == '.' || letter == ','; });
    if (marked == cell.end()) {
      has_unmarked = has_unmarked || !is_missing(cell);
      const auto whole = holds_counts ? parse_decimal(cell, '.') : std::nullopt;
      if (whole) largest_unmarked = std::max(largest_unmarked, whole->value());
      continue;
    }
    // Without a unit that may follow it.
    const std::string_view number = cell.substr(0, cell.find_last_of("0123456789") + 1);
    if (const char mark = evident_mark(number); mark != 0) return mark;
    if (!doubt && parse_any_decimal(number))
      doubt = {row, *marked, parse_decimal(number, *marked).value_or(Decimal{}).value()};
  }
  if (!doubt) return '.';
  if (table.decimal_mark != 0) return table.decimal_mark;
  // 1,200 among whole counts of 950 is no fraction, while 103,333 among counts of 110 is. A point is always a decimal
  // mark, but between semicolons.
  const bool is_small_beside_wholes = largest_unmarked < 1000 && largest_unmarked > 10 * doubt->as_fraction;
  const bool is_quoted_for_comma = table.separator == ',' && doubt->mark == ',' && largest_unmarked < 1000 &&
                                   (largest_unmarked == 0 || largest_unmarked > 2 * doubt->as_fraction);
  const bool may_group = doubt->mark == ',' ? table.separator != ';' || largest_unmarked > 100 * doubt->as_fraction
                                            : table.separator == ';';
  if (holds_counts && may_group && (is_small_beside_wholes || is_quoted_for_comma))
    return doubt->mark == ',' ? '.' : ',';
  // Spreadsheets separate with semicolons where the decimal mark is a comma, and thousands have points.
  if (table.separator == ';' ? doubt->mark == ',' || !has_unmarked : doubt->mark == '.') return doubt->mark;
  table.fail(doubt->row, column,
             "is ambiguous: the mark could be for decimals or for thousands; save the numbers with no thousands "
             "separators, and with commas between cells and a decimal point");
}

void fail_number(const DataTable& table, std::size_t row, const DataColumn& column, std::string_view cell) {
  if (parse_any_decimal(cell)) table.fail(row, column, "has another decimal mark than the rows above; use one mark");
  if (is_missing(cell)) fail_missing(table, row, column);
  table.fail(row, column, "is not a number; correct the cell or remove the row");
}

void check_assumed_unit(const DataTable& table, const DataColumn& column, TimeUnit assumed, std::string_view key) {
  const std::string_view named = unit_in_name(column.name);
  if (assumed == TimeUnit::none || named.empty() || named == name(assumed) || column.holds_seconds()) return;
  table.refuse_request(fmt::format("by its name {} is in {}, but bare numbers are taken as {}; say which with {}",
                                   in_quotes(column.name), named, name(assumed), key));
}

void require_time_unit(const DataTable& table, const DataColumn& column, TimeUnit unit) {
  if (unit != TimeUnit::none) return;
  table.refuse_request(
      fmt::format("{} holds lengths of time, but there is no unit to convert them to; set time_unit at the top level, "
                  "or for fit, unit",
                  in_quotes(column.name)));
}

bool is_whole_unit(double weight, TimeUnit unit) {
  if (unit == TimeUnit::none) return false;
  const double nanoseconds = weight * nanoseconds_in(name(unit));
  return std::ranges::any_of(Words{"ns", "us", "ms", "s", "min", "h", "d"}, [&](std::string_view one) {
    return std::abs(nanoseconds / nanoseconds_in(one) - 1) < 1e-9;
  });
}

void check_amount(const DataTable& table, std::size_t row, const DataColumn& column, double amount) {
  if (amount == -1) table.fail(row, column, "is negative; if it stands for no value, set missing to skip");
  if (amount < 0) table.fail(row, column, "is negative; correct the cell or remove the row");
  if (!(amount <= 1e50)) table.fail(row, column, "is too large; correct the cell or remove the row");
}

void add_amounts(const Selection& rows, const DataColumn& column, double weight, TimeUnit unit,
                 std::vector<double>& totals) {
  const DataTable& table = rows.table();
  const char mark = decimal_mark_of(table, column);
  if (column.holds_seconds()) require_time_unit(table, column, unit);
  const bool takes_times = is_whole_unit(weight, unit);
  totals.resize(rows.size());
  auto total = totals.begin();
  if (const auto* numbers = column.cells.in_memory_as<MemoryColumn::Numbers>();
      numbers != nullptr && (takes_times || !numbers->are_seconds)) {
    const double factor = numbers->are_seconds ? nanoseconds_in("s") / nanoseconds_in(name(unit)) : weight;
    rows.for_each_row([&](std::size_t row) {
      if (std::isnan(numbers->values[row])) fail_missing(table, row, column);
      check_amount(table, row, column, numbers->values[row]);
      *total++ += factor * numbers->values[row];
    });
    return;
  }
  rows.for_each(column, [&](std::size_t row, std::string_view cell) {
    const auto number = parse_decimal(cell, mark);
    const auto amount = number ? number->value() : takes_times ? duration_in_cell(cell, mark, unit) : std::nullopt;
    if (!amount && takes_times && std::ranges::count(cell, ':') == 1) {
      table.fail(row, column, "is ambiguous: hours and minutes, or minutes and seconds; write all of hh:mm:ss");
    }
    if (!amount) fail_number(table, row, column, cell);
    check_amount(table, row, column, *amount);
    *total++ += number ? weight * *amount : *amount;
  });
}

}  // namespace nstar::core::input
