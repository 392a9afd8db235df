#include "input/data/rota.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "input/data/timed_rows.hpp"
#include "input/numbers.hpp"

namespace nstar::core::input {
namespace {

std::vector<Count> counts_in(const Selection& rows, const DataColumn& column) {
  const DataTable& table = rows.table();
  const char mark = decimal_mark_of(table, column, true);
  std::vector<Count> counts;
  rows.for_each(column, [&](std::size_t row, std::string_view cell) {
    if (is_missing(cell)) fail_missing(table, row, column);
    const auto number = parse_decimal(cell, mark);
    if (!number) fail_number(table, row, column, cell);
    const double value = number->value();
    if (value < 0 || value != std::floor(value) || value > static_cast<double>(limits::servers))
      table.fail(row, column,
                 fmt::format("is no count of servers; write a whole number from 0 to {}", limits::servers));
    counts.push_back(static_cast<Count>(value));
  });
  return counts;
}

/// The last row is taken to be for the shortest step.
void find_spacing(Rota& rota) {
  std::map<double, std::size_t> steps;
  for (std::size_t i = 1; i < rota.times.size(); ++i) ++steps[clean_decimal(rota.times[i] - rota.times[i - 1], 9)];
  rota.interval = steps.begin()->first;
  rota.is_even = steps.begin()->second >= 2 && 2 * steps.begin()->second > rota.times.size() - 1;
}

}  // namespace

Rota rota_from(const DataTable& table, const DataSource& source, TimeUnit unit) {
  const DataColumn& column = table.column(source.column);
  TimedRows timed(table, {.source = source,
                          .column = source.time_column,
                          .data_unit = source.unit,
                          .scenario_unit = unit,
                          .column_key = "time_column",
                          .other_columns = {source.column},
                          .allows_no_seconds = true});
  if (source.missing == "skip") timed.skip_missing(column);
  Rota rota{.source = source, .clock = timed.wall_clock(unit)};
  DataSummary summary = timed.summary();
  summary.column = column.name;
  rota.source.summary = std::make_shared<const DataSummary>(std::move(summary));

  LoggedTimes& times = timed.times;
  times.join_clocks(true);
  if (times.has_clock) times.count_nanoseconds();
  const std::vector<Count> counts = counts_in(timed.rows, column);
  std::map<std::int64_t, Count> by_time;
  for (std::size_t i = 0; i < counts.size(); ++i) by_time[times.ticks[i]] += counts[i];
  if (by_time.size() < 2) {
    table.refuse_request(
        fmt::format("a rota needs at least two different times under {}; for one count, write servers: {}",
                    in_quotes(times.column->name), by_time.begin()->second));
  }
  const LoggedTimes::Scale scale(times, unit == TimeUnit::none ? "" : name(unit));
  const std::int64_t first = by_time.begin()->first;
  for (const auto& [tick, count] : by_time) {
    rota.times.push_back(scale(tick - first));
    rota.counts.push_back(std::min(count, limits::servers));
  }
  if (!times.has_clock) rota.origin = scale(first);
  find_spacing(rota);
  return rota;
}

}  // namespace nstar::core::input
