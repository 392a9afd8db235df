// The day that each row is on.
#include <algorithm>

#include <fmt/format.h>

#include "input/data/cell_numbers.hpp"
#include "input/data/time_format.hpp"
#include "input/data/time_readers.hpp"

namespace nstar::core::input {
namespace {

/// A date in a column of its own may also be 20250331, or a spreadsheet's number for it.
std::optional<Stamp> parse_date_cell(std::string_view cell) {
  if (auto stamp = parse_stamp(cell)) return stamp;
  if (!std::ranges::all_of(cell, is_digit) || cell.empty()) return {};
  if (cell.size() == 8) return parse_stamp(fmt::format("{}T0000", cell));
  if (cell.size() != 5 || !may_be_spreadsheet_day(parse_decimal(cell, '.')->value())) return {};
  return parse_stamp(format_moment((parse_decimal(cell, '.')->digits + spreadsheet_first_day) * 86'400, "%F"));
}

bool is_same_in_all_rows(const Selection& rows, const DataColumn& column) {
  const std::string first = rows.first_cell(column);
  bool is_same = true;
  rows.for_each(column, [&](std::size_t, std::string_view cell) { is_same = is_same && cell == first; });
  return is_same;
}

}  // namespace

std::int64_t DayReader::days(std::size_t row, const Stamp& stamp) {
  if (stamp.may_be_month_first && stamp.day != stamp.month && !month_first_) month_first_ = is_month_first(row);
  const bool month_first = month_first_.value_or(false);
  const auto count = stamp.days(month_first);
  if (!count && stamp.days(!month_first)) {
    table_.fail(row, column_, "has day and month in another order than other rows; write all as 2024-01-31");
  }
  if (!count)
    table_.fail(row, column_, "is no date between the years 1900 and 2189; correct the cell or remove the row");
  if (stamp.has_year) return *count;

  // With no year, a step of over half a year is one across New Year; and 29 February may or may not have been a day.
  const std::int64_t before = std::exchange(day_before_, *count).value_or(*count);
  if (std::abs(*count - before) > 183) past_years_ += *count < before ? 366 : -366;
  const std::int64_t leap_day = *Stamp{.year = stamp.year, .month = 2, .day = 29}.days(false);
  const bool passes_leap_day = std::abs(*count - before) <= 183 && (before - leap_day) * (*count - leap_day) < 0;
  if (passes_leap_day || std::abs(past_years_) > 366) {
    table_.fail(row, column_, "has no year, which would tell if February had 29 days; give the dates their year");
  }
  return *count + past_years_;
}

// Any day after the 12th settles it.
bool DayReader::is_month_first(std::size_t doubtful_row) const {
  PackedTexts::Cursor cursor(column_.cells);
  for (std::size_t row = 0; row < column_.cells.size(); ++row) {
    const auto stamp = parse_stamp(cursor.next());
    if (stamp && stamp->may_be_month_first && std::max(stamp->day, stamp->month) > 12) return stamp->month > 12;
  }
  table_.fail(
      doubtful_row, column_,
      fmt::format("is ambiguous: no row shows whether the day or the month comes first; say which with {}, as in "
                  "\"%d/%m/%Y %H:%M:%S\", or write dates as 2024-01-31",
                  request_.key("time_format")));
}

RowDays read_days(const Selection& rows, const DataColumn& dates, const TimeRequest& request) {
  std::optional<TimeFormat> format;
  if (!request.source.time_format.empty()) format.emplace(request.source.time_format, request.key("time_format"));
  if (format && format->has_time()) format.reset();
  const auto parse = [&](std::string_view cell) { return format ? format->parse(cell) : parse_date_cell(cell); };
  const bool is_named = !request.source.date_column.empty();
  if (!is_named && !format && !parse(rows.first_cell(dates)) && is_same_in_all_rows(rows, dates)) return {};

  RowDays result;
  result.days.reserve(rows.size());
  DayReader reader(rows.table(), dates, request);
  std::string cell_before;
  rows.for_each(dates, [&](std::size_t row, std::string_view cell) {
    if (!result.days.empty() && cell == cell_before) return result.days.push_back(result.days.back());
    cell_before = cell;
    // A column that the user names may just number the days.
    const bool is_day_number =
        is_named && !format && !cell.empty() && cell.size() <= 4 && std::ranges::all_of(cell, is_digit);
    const auto stamp = is_day_number ? Stamp{.has_date = true, .has_year = false} : parse(cell);
    if (!stamp && is_missing(cell))
      rows.table().fail(row, dates, "leaves the row with no date; fill it in, or remove the row");
    if (!stamp || !stamp->has_date) {
      rows.table().fail(
          row, dates,
          fmt::format("is not a date in a known form; give the form with {0}, such as %y%m%d. If these are not the "
                      "rows' dates, set {1} to their column or to none; if they number the days, set it to this one",
                      request.key("time_format"), request.key("date_column")));
    }
    if (!result.days.empty() && stamp->has_year != result.has_year)
      rows.table().fail(row, dates, "is in another form than the rows above; write all as 2024-01-31");
    result.has_year = stamp->has_year;
    result.days.push_back(
        static_cast<std::int32_t>(is_day_number ? parse_decimal(cell, '.')->digits : reader.days(row, *stamp)));
  });
  return result;
}

void add_days(const RowDays& dates, LoggedTimes& times) {
  if (dates.days.empty()) return;
  times.has_clock = times.has_dates = true;
  times.has_year = dates.has_year;
  times.count_nanoseconds();
  for (std::size_t i = 0; i < times.ticks.size(); ++i) times.ticks[i] += dates.days[i] * nanoseconds_a_day;
}

}  // namespace nstar::core::input
