#include "input/data/log.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "input/data/cell_dates.hpp"
#include "input/data/column_names.hpp"
#include "input/data/service.hpp"
#include "input/data/timed_rows.hpp"
#include "input/data/volumes.hpp"
#include "input/numbers.hpp"

namespace nstar::core {
namespace input {
namespace {

/// Of the rows that have one, in the file's order.
std::vector<double> read_service(const Selection& rows, const DataColumn* start, const DataColumn& column,
                                 const DataColumn& arrivals, const LogRequest& request, const TimeRequest& times,
                                 ArrivalLog& log) {
  DataSource& source = log.service_source;
  if (start != nullptr) {
    source.column.clear();
    source.start = start->name;
    source.end = column.name;
    return times_between(rows, *start, column, times, log.unit);
  }
  refuse_end_times(rows, column, arrivals, times);
  // A series keeps its name through arithmetic, so that cannot be trusted for its unit as a file's heading is.
  if (column.cells.in_memory() != nullptr && request.service_unit.empty())
    check_assumed_unit(rows.table(), column, log.unit, "--service-unit");
  source.column = column.name;
  source.unit = !request.service_unit.empty() ? request.service_unit : unit_in_name(column.name);
  if (log.unit == TimeUnit::none && !request.service_unit.empty()) {
    rows.table().refuse_request(
        fmt::format("--service-unit needs the unit of {} too; give it with --unit", in_quotes(arrivals.name)));
  }
  if (source.unit.empty() && request.unit == TimeUnit::none) refuse_doubtful_unit(rows, column, log.unit, "--unit");
  if (source.unit.empty() || log.unit == TimeUnit::none) source.unit = name(log.unit);
  if (log.unit != TimeUnit::none) log.service_factor = nanoseconds_in(source.unit) / nanoseconds_in(name(log.unit));
  std::vector<double> service;
  add_amounts(rows, column, log.service_factor, log.unit, service);
  return service;
}

/// A call that was never answered has no service time, but it did arrive.
void add_service(const TimedRows& timed, const OrderedArrivals& arrivals, const LogRequest& request,
                 const TimeRequest& times, ArrivalLog& log) {
  const DataTable& table = timed.rows.table();
  const DataSource& asked = request.source;
  const DataColumn& column = table.column(asked.end.empty() ? request.service_column : asked.end);
  const DataColumn* start = asked.end.empty()     ? nullptr
                            : asked.start.empty() ? timed.times.column
                                                  : &table.column(asked.start);
  Selection rows = timed.rows;
  std::vector<bool> is_served = rows.skip_missing(column);
  if (start != nullptr) {
    const std::vector<bool> has_start = rows.skip_missing(*start);
    auto flag = has_start.begin();
    for (auto served : is_served) served = served && *flag++;
  }
  log.service_source = log.source;
  if (rows.size() < timed.rows.size()) log.service_source.missing = "skip";
  if (!(asked.from.empty() && asked.to.empty())) log.service_source.time_column = log.source.column;
  const std::vector<double> service = read_service(rows, start, column, *timed.times.column, request, times, log);
  log.service_source.summary = service_summary(rows, start, column.name, service, log.unit);

  constexpr double unserved = -1;
  std::vector<double> by_row(is_served.size());
  auto next = service.begin();
  for (std::size_t row = 0; row < by_row.size(); ++row) by_row[row] = is_served[row] ? *next++ : unserved;
  std::vector<double> by_arrival = arrivals.arrange(std::move(by_row));
  std::erase(by_arrival, unserved);
  log.service = std::make_shared<const std::vector<double>>(std::move(by_arrival));
}

/// With its words in their short forms.
LogRequest checked(LogRequest request) {
  DataSource& source = request.source;
  const auto reject = [](const std::string& message) { throw InputError("nstar: " + message); };
  if (source.files.empty()) reject("fit needs a log; name a file");
  if (!source.end.empty() && !request.service_column.empty())
    reject("--service-column and --end-column both give the service times; keep one");
  if (!source.start.empty() && source.end.empty()) reject("--start-column needs --end-column; add it");
  if (!has_word({"", "refuse", "skip"}, source.missing))
    reject(fmt::format("--missing is {}; use refuse or skip", in_quotes(source.missing)));
  source.missing = normal_key(source.missing);
  if (request.service_unit.empty()) return request;
  if (request.service_column.empty()) reject("--service-unit needs --service-column; add it");
  if (find_data_unit(request.service_unit).empty())
    reject(fmt::format("--service-unit is {}; use ns, us, ms, s, min, h or d", in_quotes(request.service_unit)));
  request.service_unit = find_data_unit(request.service_unit);
  return request;
}

ArrivalLog log_from(const DataTable& table, const LogRequest& request) {
  const DataSource& source = request.source;
  const TimeRequest times{.source = source,
                          .column = source.column,
                          .data_unit = name(request.unit),
                          .scenario_unit = request.unit,
                          .other_columns = {request.service_column, source.end},
                          .is_fit = true,
                          .shares_unit = !request.service_column.empty()};
  TimedRows timed(table, times);
  ArrivalLog log;
  log.source = source;
  log.source.column = timed.times.column->name;
  log.source.unit = timed.times.unit_of_cells;
  log.source.start = log.source.end = "";
  log.source.summary = std::make_shared<const DataSummary>(timed.summary());
  log.unit = request.unit == TimeUnit::none && !timed.times.unit.empty() ? TimeUnit::s : request.unit;
  if (timed.times.has_clock) {
    timed.times.join_clocks(false);
    const double seconds = LoggedTimes::Scale(timed.times, "s")(std::ranges::min(timed.times.ticks));
    log.clock_start = seconds - 86'400 * std::floor(seconds / 86'400);
  }
  log.knows_weekdays = timed.times.has_dates && timed.times.has_year;
  const OrderedArrivals arrivals = timed.order(log.unit);
  log.gaps = arrivals.gaps;
  if (!request.service_column.empty() || !source.end.empty()) add_service(timed, arrivals, request, times, log);

  for (const DataColumn& column : table.columns()) {
    const bool is_other =
        &column != timed.times.column && column.name != log.service_source.column && !column.name.empty();
    if (!is_other || !is_volume_cell(column.sample) || is_named_like_label(column.name) ||
        is_named_like_date(column.name))
      continue;
    log.number_columns.push_back(column.name);
    if (is_named_like_volume(column.name)) log.count_columns.push_back(column.name);
  }
  log.has_day_columns = std::ranges::count_if(log.number_columns, [](const std::string& one) {
                          return weekday_in_name(one) || parse_stamp(one);
                        }) > 1;
  log.has_series = table.series.has_value();
  if (log.count_columns.empty()) log.count_columns = log.number_columns;
  if (table.series && !table.series->value_column.empty()) log.count_columns = {table.series->value_column};
  return log;
}

}  // namespace
}  // namespace input

ArrivalLog read_log(const LogRequest& asked) {
  const LogRequest request = input::checked(asked);
  const DataSource& source = request.source;
  std::set<std::string> keys;
  for (const std::string& column :
       {source.column, request.service_column, source.date_column, source.start, source.end})
    keys.insert(input::column_key(column));
  for (const auto& [column, value] : source.where) keys.insert(input::column_key(column));
  const bool finds_times = source.column.empty();
  const auto is_needed = [&](const input::DataColumn& column) {
    return keys.contains(input::column_key(column.name)) || input::may_hold_times(column, !finds_times) ||
           (finds_times && !source.time_format.empty());
  };
  try {
    return input::log_from(input::read_table(request.read_file, {source.files, source.sheet, source.rows},
                                             source.column, is_needed, request.in_memory),
                           request);
  } catch (const ScenarioError& error) {
    throw InputError(error.what());
  }
}

}  // namespace nstar::core
