#include "input/data/day_columns.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "fields/keys.hpp"
#include "input/data/cell_dates.hpp"
#include "input/data/cell_numbers.hpp"
#include "input/data/column_names.hpp"

namespace nstar::core::input {
namespace {

/// Empty unless each is a date after the one before.
std::vector<int> days_by_date(const std::vector<DayColumn>& columns, bool month_first) {
  std::vector<int> days;
  for (const DayColumn& one : columns) {
    const auto stamp = parse_stamp(one.column->name);
    const auto day = stamp && stamp->has_date ? stamp->days(month_first) : std::nullopt;
    if (!day || (!days.empty() && *day <= days.back())) return {};
    days.push_back(static_cast<int>(*day));
  }
  const int monday = days.front() - ((days.front() + 3) % 7 + 7) % 7;  // 1970 began on a Thursday
  for (int& day : days) day -= monday;
  return days;
}

std::vector<int> days_by_weekday(const std::vector<DayColumn>& columns) {
  std::vector<int> days;
  for (const DayColumn& one : columns) {
    const auto weekday = weekday_in_name(one.column->name);
    if (!weekday) return {};
    days.push_back(days.empty() ? *weekday : days.back() + 1 + (*weekday + 6 - days.back() % 7) % 7);
  }
  return days;
}

}  // namespace

std::vector<DayColumn> find_day_columns(const DataTable& table, const std::vector<std::string>& names,
                                        const DataColumn& times) {
  std::vector<DayColumn> columns;
  const auto add = [&](const DataColumn& column) {
    if (&column == &times || std::ranges::count(columns, &column, &DayColumn::column) > 0) {
      table.refuse_request(
          fmt::format("{} is given twice, under columns or as the times; keep one", in_quotes(column.name)));
    }
    columns.push_back({&column, static_cast<int>(columns.size())});
  };
  const bool takes_all = names.size() == 1 && same_key(names.front(), "all");
  for (const DataColumn& column : table.columns()) {
    const bool is_other = parse_stamp(column.sample) || is_named_like_label(column.name) ||
                          name_has(column.name, "total totals sum average avg mean");
    const bool has_numbers = std::ranges::any_of(column.sample.substr(0, 1), is_digit) ||
                             weekday_in_name(column.name) || parse_stamp(column.name);
    if (takes_all && &column != &times && !is_other && has_numbers) add(column);
  }
  // Beside columns that are named as days, one such as "Week" or "AHT" is none.
  const auto is_unnamed = [](const DayColumn& one) {
    return !weekday_in_name(one.column->name) && !parse_stamp(one.column->name);
  };
  if (!std::ranges::all_of(columns, is_unnamed)) std::erase_if(columns, is_unnamed);
  for (std::size_t i = 0; i < names.size() && !takes_all; ++i) add(table.column(names[i]));
  if (columns.empty())
    table.refuse_request(fmt::format("no column holds a day's numbers; the columns are {}", table.column_names()));

  // Of the two orders of day and month, the right one puts the days closer together.
  std::vector<int> days = days_by_date(columns, false);
  const std::vector<int> month_first = days_by_date(columns, true);
  const auto span = [](const std::vector<int>& some) { return some.back() - some.front(); };
  if (!month_first.empty() && (days.empty() || span(month_first) < span(days))) days = month_first;
  if (days.empty()) days = days_by_weekday(columns);
  for (std::size_t i = 0; i < days.size(); ++i) columns[i].day = days[i];
  return columns;
}

std::optional<std::int64_t> monday_of(const std::vector<DayColumn>& columns) {
  const auto stamp = parse_stamp(columns.front().column->name);
  if (!stamp || !stamp->has_date || !stamp->has_year) return {};
  const std::vector<int> days = mapped(columns, &DayColumn::day);
  std::optional<std::int64_t> monday;
  for (const bool month_first : {false, true}) {
    const auto first = stamp->days(month_first);
    if (!first || days_by_date(columns, month_first) != days) continue;
    // Where both orders of day and month fit, the date is not known.
    if (monday && *monday != *first - days.front()) return {};
    monday = *first - days.front();
  }
  return monday;
}

bool are_days_of_the_week(const std::vector<DayColumn>& columns) {
  const bool have_dates = !days_by_date(columns, false).empty() || !days_by_date(columns, true).empty();
  return have_dates ? parse_stamp(columns.front().column->name)->has_year : !days_by_weekday(columns).empty();
}

}  // namespace nstar::core::input
