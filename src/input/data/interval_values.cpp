#include "input/data/interval_values.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "input/data/column_names.hpp"
#include "input/numbers.hpp"

namespace nstar::core::input {
namespace {

/// "30%" and 0.3 are the same. A column whose name says that it is in percent may have 30.
std::vector<double> shares_in(const Selection& rows, const DataColumn& column) {
  const DataTable& table = rows.table();
  const bool is_in_percent = column.name.find('%') != std::string::npos || name_has(column.name, "percent pct");
  std::vector<double> shares;
  bool has_whole_percent = false;
  rows.for_each(column, [&](std::size_t row, std::string_view cell) {
    const bool has_sign = cell.ends_with('%');
    const std::string_view digits = trimmed(cell.substr(0, cell.size() - (has_sign ? 1 : 0)));
    const auto number = parse_decimal(digits, digits.find(',') != std::string_view::npos ? ',' : '.');
    if (!number) table.fail(row, column, "is no share; write one such as 30% or 0.3");
    const double value = number->value();
    if (value < 0 || value >= (has_sign || is_in_percent ? 100 : 1))
      table.fail(row, column, "is no share below 100%; write one such as 30% or 0.3");
    has_whole_percent = has_whole_percent || (!has_sign && value >= 1);
    shares.push_back(has_sign ? clean_decimal(value / 100) : value);
  });
  // A workbook holds 0.3 where it shows 30%, whatever the heading says.
  auto share = shares.begin();
  rows.for_each(column, [&](std::size_t /*row*/, std::string_view cell) {
    if (has_whole_percent && !cell.ends_with('%')) *share = clean_decimal(*share / 100);
    ++share;
  });
  return shares;
}

std::vector<double> times_in(const Selection& rows, const DataColumn& column, const std::string& unit, TimeUnit to) {
  if (unit.empty()) check_assumed_unit(rows.table(), column, to, "unit");
  std::vector<double> times;
  add_amounts(rows, column, unit.empty() ? 1 : nanoseconds_in(unit) / nanoseconds_in(name(to)), to, times);
  return times;
}

}  // namespace

ByInterval interval_values(const DataTable& table, const ProfileRequest& request, const ValueColumn& wanted) {
  const PlacedRows placed = place_rows(table, request);
  const DataColumn& column = table.column(wanted.name);
  // Rows that count for nothing, such as those of closed hours, may hold anything.
  std::vector<bool> is_used(placed.rows.size());
  std::vector<bool> has_arrivals(placed.rows.size());
  for (const PlacedRows::Place& place : placed.places) {
    if (place.arrivals > 0) has_arrivals[place.index] = true;
    if (place.arrivals > 0 || wanted.holds_shares) is_used[place.index] = true;
  }
  ByInterval values{.column = wanted.name, .unit = wanted.unit};
  std::size_t index = 0;
  placed.rows.for_each(column, [&](std::size_t row, std::string_view cell) {
    if (is_missing(cell) && has_arrivals[index]) {
      if (request.source.data.missing != "skip")
        table.fail(row, column,
                   "is not a number or a time; to give such rows the others' average, set missing to skip");
      ++values.rows_filled_in;
    }
    if (is_missing(cell)) is_used[index] = false;
    ++index;
  });
  if (std::ranges::count(is_used, true) == 0)
    table.refuse_request(fmt::format("no row with arrivals has a value under {}", in_quotes(column.name)));
  Selection used = placed.rows;
  used.keep(is_used);
  const std::vector<double> cells =
      wanted.holds_shares ? shares_in(used, column) : times_in(used, column, wanted.unit, request.unit);
  std::vector<double> by_row(is_used.size());
  auto cell = cells.begin();
  for (std::size_t i = 0; i < by_row.size(); ++i) by_row[i] = is_used[i] ? *cell++ : 0;

  struct Average {
    double weight = 0;
    double value = 0;
    void add(double more, double its_weight) { value += (more - value) * (its_weight / (weight += its_weight)); }
  };
  std::vector<Average> each(placed.intervals);
  Average all;
  for (const PlacedRows::Place& place : placed.places) {
    const double weight = wanted.holds_shares ? 1 : place.arrivals;
    if (!is_used[place.index] || weight == 0) continue;
    each[place.interval].add(by_row[place.index], weight);
    all.add(by_row[place.index], weight);
  }
  values.each = mapped(each, [&](const Average& one) { return one.weight > 0 ? one.value : all.value; });
  return values;
}

}  // namespace nstar::core::input
