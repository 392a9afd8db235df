// The intervals of a profile in tables and sentences.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "model/days.hpp"
#include "output/numbers.hpp"
#include "output/summary/limits.hpp"
#include "output/summary/system.hpp"
#include "output/timeline.hpp"

namespace nstar::core {
namespace {

Table::Heading start_heading(const Timeline& timeline, TimeUnit time_unit) {
  if (timeline.has_clock()) return {"From"};
  return number_column("From", timeline.is_hourly() ? "h:mm" : unit(Dimension::time, time_unit));
}

std::string arrivals_text(double arrivals) {
  return arrivals >= 10 ? fmt::format("{:.0f}", arrivals) : format_number(arrivals, 2);
}

}  // namespace

std::vector<Metric> staffing_metrics(const Scenario& scenario) {
  using enum MetricKind;
  std::vector<Metric> metrics;
  const auto add = [&](const Metric& metric) {
    if (applies(scenario.system, metric.kind)) add_once(metrics, metric);
  };
  for (const Constraint& constraint : scenario.constraints) add(constraint.metric);
  add(delay_metric(scenario.system));
  if (has_slowdown(scenario.system)) add({mean_sojourn});
  if (can_abandon(scenario.system)) add({abandon_probability});
  if (can_lose(scenario.system)) add({loss_probability});
  add({has_autoscaler(scenario.system) ? mean_replicas : utilization});
  return metrics;
}

double arrivals_of(const IntervalRow& interval, const Scenario& scenario) {
  const auto& profile = std::get<Profile>(scenario.system.arrivals);
  const auto place = static_cast<std::size_t>(std::llround(interval.start / profile.interval));
  return clean_decimal(arrivals_in(profile, {place, place + 1}), 12);
}

bool is_in_data(const IntervalRow& interval, const Scenario& scenario) {
  return !interval.is_closed || !std::get<Profile>(scenario.system.arrivals).open;
}

std::size_t count_open(std::span<const IntervalRow> intervals) {
  return static_cast<std::size_t>(std::ranges::count(intervals, false, &IntervalRow::is_closed));
}

std::vector<std::size_t> listed_intervals(std::span<const IntervalRow> intervals) {
  const auto is_idle = [&](std::size_t i) { return intervals[i].arrival_rate == 0 && intervals[i].servers == 0; };
  std::vector<std::size_t> listed;
  for (std::size_t i = 0; i < intervals.size(); ++i) {
    if (!intervals[i].is_closed && (i == 0 || !is_idle(i) || !is_idle(i - 1))) listed.push_back(i);
  }
  return listed;
}

Table interval_table(std::span<const IntervalRow> intervals, const Scenario& scenario) {
  if (intervals.empty()) return {};
  const std::vector<std::size_t> listed = listed_intervals(intervals);
  const std::vector<Row> rows = mapped(listed, [&](std::size_t i) { return intervals[i].row; });
  Table table = row_table(rows, staffing_metrics(scenario), scenario, !are_all_feasible(rows));
  const Timeline timeline(scenario);
  table.columns.insert(table.columns.begin(), {start_heading(timeline, scenario.time_unit), number_column("Arrivals"),
                                               number_column(servers_heading(scenario.system))});
  for (std::size_t line = 0; line < listed.size(); ++line) {
    const std::size_t i = listed[line];
    const double arrivals = arrivals_of(intervals[i], scenario);
    std::vector<std::string>& cells = table.rows[line];
    // With nobody to serve, figures would only describe what is left over from earlier.
    if (arrivals == 0) cells.clear();
    const Count servers = intervals[i].servers;
    cells.insert(cells.begin(), {timeline.label(intervals[i].start), arrivals_text(arrivals),
                                 servers == unlimited ? "" : std::to_string(servers)});
  }
  return table;
}

Table day_table(std::span<const DayRow> days, const Scenario& scenario) {
  if (days.empty()) return {};
  const std::vector<Row> rows = mapped(days, &DayRow::row);
  Table table = row_table(rows, staffing_metrics(scenario), scenario, !are_all_feasible(rows));
  const Timeline timeline(scenario);
  table.columns.insert(table.columns.begin(), {{"Day"}, number_column("Arrivals")});
  for (std::size_t day = 0; day < days.size(); ++day) {
    const IntervalRange range = days[day].intervals;
    table.rows[day].insert(table.rows[day].begin(), {timeline.day_label(timeline.start_of(range.first)),
                                                     arrivals_text(arrivals_in(timeline.profile(), range))});
  }
  return table;
}

Table shortened(Table table, std::span<const IntervalRow> intervals, const Scenario& scenario, std::size_t most_lines) {
  if (table.rows.size() <= most_lines) return table;
  const std::vector<const Row*> rows = mapped(listed_intervals(intervals), [&](std::size_t i) {
    return intervals[i].arrival_rate > 0 ? &intervals[i].row : nullptr;
  });
  return worst_lines(std::move(table), rows, scenario, {count_open(intervals), "interval", "intervals"});
}

std::string missed_intervals(std::span<const IntervalRow> intervals) {
  const auto missed = std::ranges::count_if(
      intervals, [](const IntervalRow& interval) { return interval.row.status == Status::infeasible; });
  if (missed == 0) return "";
  return fmt::format("Taken one by one, {} of the {} intervals miss{} a constraint.", missed, count_open(intervals),
                     missed == 1 ? "es" : "");
}

}  // namespace nstar::core
