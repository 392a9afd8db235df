#include "input/data/log.hpp"

#include <algorithm>
#include <cmath>

#include "input/data/times.hpp"
#include "input/numbers.hpp"

namespace nstar::core {
namespace {

ArrivalLog log_from(const input::DataTable& table, const LogRequest& request) {
  const input::Selection rows(table, {});
  input::LoggedTimes times =
      input::read_times(rows, {.column = request.column,
                               .data_unit = request.unit == TimeUnit::none ? "" : name(request.unit),
                               .scenario_unit = request.unit,
                               .finds_unit = true,
                               .other_column = request.service_column,
                               .column_key = "--column",
                               .unit_key = "--unit"});
  ArrivalLog log;
  log.source = {request.file, times.column->name, times.is_number ? times.unit : "", {}};
  log.unit = request.unit == TimeUnit::none && !times.unit.empty() ? TimeUnit::s : request.unit;
  if (times.has_clock) {
    const double seconds = input::LoggedTimes::Scale(times, "s")(std::ranges::min(times.ticks));
    log.clock_start = seconds - 86'400 * std::floor(seconds / 86'400);
  }
  const input::OrderedArrivals arrivals = input::order_arrivals(table, times, log.unit);
  log.gaps = arrivals.gaps;
  times.ticks = std::vector<std::int64_t>();
  if (!request.service_column.empty()) {
    const input::DataColumn& column = table.column(request.service_column);
    if (log.unit != TimeUnit::none) {
      const std::string_view named = input::unit_in_name(column.name);
      log.service_unit = named.empty() ? name(log.unit) : named;
      log.service_factor = input::nanoseconds_in(log.service_unit) / input::nanoseconds_in(name(log.unit));
    }
    std::vector<double> service;
    input::add_amounts(rows, column, log.service_factor, log.unit, service);
    log.service = arrivals.arrange(std::move(service));
    log.service_column = column.name;
  }
  for (const input::DataColumn& column : table.columns()) {
    const bool is_other = &column != times.column && column.name != log.service_column && !column.name.empty();
    if (is_other && input::parse_any_decimal(column.sample)) log.number_columns.push_back(column.name);
  }
  return log;
}

}  // namespace

ArrivalLog read_log(const LogRequest& request) {
  const auto is_needed = [&](const input::DataColumn& column) {
    const std::string key = input::column_key(column.name);
    return key == input::column_key(request.column) || key == input::column_key(request.service_column) ||
           input::may_hold_times(column, !request.column.empty());
  };
  try {
    return log_from(input::read_table(request.read_file, request.file, request.column, is_needed), request);
  } catch (const ScenarioError& error) {
    throw InputError(error.what());
  }
}

}  // namespace nstar::core
