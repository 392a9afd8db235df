#include "output/intervals.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "input/numbers.hpp"
#include "model/load.hpp"
#include "output/data/columns.hpp"
#include "output/data/csv.hpp"
#include "output/html/rows.hpp"
#include "output/text/numbers.hpp"
#include "output/text/text.hpp"

namespace nstar::core {
namespace {

constexpr double seconds_per_hour = 3600;
constexpr double hours_per_day = 24;

bool is_multiple(double value, double step) { return std::abs(std::remainder(value, step)) <= 1e-9 * value; }

bool has_clock_times(const Scenario& scenario) {
  return std::holds_alternative<Profile>(scenario.system.arrivals) && Timeline(scenario).has_clock();
}

Series interval_steps(const NamedIntervals& schedule, const Metric& metric, const Timeline& timeline) {
  Series series{schedule.name, Series::Mark::steps};
  for (const IntervalRow& interval : schedule.intervals) {
    const Estimate* estimate = find_estimate(interval.row.metrics, metric);
    if (estimate == nullptr || interval.arrival_rate == 0) continue;
    series.points.push_back(timeline.span(interval.start, in_shown_unit(*estimate, info(metric.kind).dimension)));
  }
  return series;
}

/// Steps hold their value until the next, so they are split where an interval has none.
void add_unbroken_runs(Chart& chart, const Series& series, std::size_t colour) {
  const ChartPoint* last = nullptr;
  for (const ChartPoint& point : series.points) {
    if (last == nullptr || point.x - last->x > 1.5 * last->width) {
      chart.series.push_back({last == nullptr ? series.name : "", series.mark, {}, colour});
    }
    chart.series.back().points.push_back(point);
    last = &point;
  }
}

}  // namespace

Timeline::Timeline(const Scenario& scenario)
    : profile_(std::get<Profile>(scenario.system.arrivals)), time_unit_(scenario.time_unit) {
  if (time_unit_ == TimeUnit::none) return;
  const double seconds = profile_.interval * input::milliseconds_in(time_unit_) / 1000;
  is_hourly_ = profile_.clock_start ? is_multiple(seconds, 1)
                                    : is_multiple(seconds, 60) && seconds < hours_per_day * seconds_per_hour;
  // A single day may run past midnight without any time coming twice.
  is_week_ = profile_.source && profile_.source->fold == "week";
  spans_days_ =
      is_week_ || seconds * static_cast<double>(profile_.rates.size()) > hours_per_day * seconds_per_hour + 0.5;
}

double Timeline::place(double time) const {
  if (!is_hourly_) return time;
  return (profile_.clock_start.value_or(0) + time * input::milliseconds_in(time_unit_) / 1000) / seconds_per_hour;
}

std::string Timeline::day_label(Count day) const {
  constexpr std::array weekdays{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
  return is_week_ ? weekdays.at(static_cast<std::size_t>(day % 7)) : fmt::format("day {}", day + 1);
}

std::string Timeline::hours_label(double hours) const {
  const Count seconds = std::llround(hours * seconds_per_hour);
  const Count whole_hours = seconds / 3600;
  const std::string rest =
      fmt::format(":{:02}", seconds / 60 % 60) + (seconds % 60 != 0 ? fmt::format(":{:02}", seconds % 60) : "");
  if (!has_clock()) return fmt::format("{}{}", whole_hours, rest);
  return fmt::format("{}{:02}{}", spans_days_ ? day_label(whole_hours / 24) + " " : "", whole_hours % 24, rest);
}

std::string Timeline::label(double time) const { return is_hourly_ ? hours_label(place(time)) : format_number(time); }

Table::Heading Timeline::heading() const {
  if (has_clock()) return {"From"};
  return {"From", Table::Align::number, is_hourly_ ? "h:mm" : unit(Dimension::time, time_unit_)};
}

ChartAxis Timeline::axis() const {
  if (!is_hourly_) return axis_of("Time", Dimension::time, time_unit_);
  constexpr double most_ticks = 6;
  const double hours = place(profile_.interval * static_cast<double>(profile_.rates.size())) - place(0);
  double step = hours_per_day * std::ceil(hours / hours_per_day / most_ticks);
  for (const double minutes : {720, 360, 180, 120, 60, 30, 15, 10, 5, 1}) {
    if (hours * 60 / minutes <= most_ticks) step = minutes / 60;
  }
  const auto format = [*this](double at) {
    const bool starts_day = has_clock() && spans_days_ && is_multiple(at, hours_per_day);
    return starts_day ? day_label(std::llround(at / hours_per_day)) : hours_label(at);
  };
  return {.label = has_clock() ? (spans_days_ ? "Time" : "Time of day") : "Time from the start (h:mm)",
          .tick_step = step,
          .format = format};
}

ChartPoint Timeline::span(double start, const Estimate& height) const {
  return {place(start), height, place(profile_.interval) - place(0)};
}

std::vector<Metric> staffing_metrics(const Scenario& scenario) {
  using enum MetricKind;
  std::vector<Metric> metrics;
  const auto add = [&](const Metric& metric) {
    if (applies(scenario.system, metric.kind) && std::ranges::count(metrics, metric) == 0) metrics.push_back(metric);
  };
  for (const Constraint& constraint : scenario.constraints) add(constraint.metric);
  add({scenario.system.servers == unlimited ? mean_in_system : mean_wait});
  if (can_abandon(scenario.system)) add({abandon_probability});
  if (can_lose(scenario.system)) add({loss_probability});
  add({utilization});
  return metrics;
}

std::vector<std::size_t> listed_intervals(std::span<const IntervalRow> intervals) {
  const auto is_closed = [&](std::size_t i) { return intervals[i].arrival_rate == 0 && intervals[i].servers == 0; };
  std::vector<std::size_t> listed;
  for (std::size_t i = 0; i < intervals.size(); ++i) {
    if (i == 0 || !is_closed(i) || !is_closed(i - 1)) listed.push_back(i);
  }
  return listed;
}

Table interval_table(std::span<const IntervalRow> intervals, const Scenario& scenario) {
  if (intervals.empty()) return {};
  std::vector<Row> rows;
  const std::vector<std::size_t> listed = listed_intervals(intervals);
  rows.reserve(listed.size());
  for (const std::size_t i : listed) rows.push_back(intervals[i].row);
  const bool with_status = std::ranges::any_of(rows, [](const Row& row) { return row.status != Status::feasible; });
  Table table = row_table(rows, staffing_metrics(scenario), scenario.time_unit, with_status);
  const Timeline timeline(scenario);
  table.columns.insert(table.columns.begin(),
                       {timeline.heading(), {"Arrivals", Table::Align::number}, {"Servers", Table::Align::number}});
  for (std::size_t line = 0; line < listed.size(); ++line) {
    const std::size_t i = listed[line];
    const double arrivals = intervals[i].arrival_rate * open_time(timeline.profile(), i);
    std::vector<std::string>& cells = table.rows[line];
    // With nobody to serve, figures would only describe what is left over from earlier.
    if (arrivals == 0) cells.clear();
    const Count servers = intervals[i].servers;
    cells.insert(cells.begin(), {timeline.label(intervals[i].start),
                                 arrivals >= 10 ? fmt::format("{:.0f}", arrivals) : format_number(arrivals, 2),
                                 servers == unlimited ? "" : std::to_string(servers)});
  }
  return table;
}

std::string missed_intervals(std::span<const IntervalRow> intervals) {
  const auto missed = std::ranges::count_if(
      intervals, [](const IntervalRow& interval) { return interval.row.status == Status::infeasible; });
  if (missed == 0) return "";
  return fmt::format("Taken one by one, {} of the {} intervals miss{} a constraint.", missed, intervals.size(),
                     missed == 1 ? "es" : "");
}

Json json_of(const IntervalRow& interval, const Scenario& scenario) {
  Json json{{"start", json_number(interval.start)}};
  if (has_clock_times(scenario)) json["clock"] = Timeline(scenario).label(interval.start);
  json["arrival_rate"] = json_number(interval.arrival_rate);
  json["servers"] = interval.servers == unlimited ? json_number(infinity) : Json(interval.servers);
  json["status"] = name(interval.row.status);
  json["metrics"] = json_of(interval.row.metrics);
  return json;
}

IntervalColumns::IntervalColumns(const Scenario& scenario, bool has_intervals)
    : has_intervals_(has_intervals), with_clock_(has_clock_times(scenario)) {}

std::vector<std::string> IntervalColumns::headings() const {
  if (!has_intervals_) return {};
  if (with_clock_) return {"start", "clock", "arrival_rate", "servers"};
  return {"start", "arrival_rate", "servers"};
}

std::vector<std::string> IntervalColumns::cells(const IntervalRow* interval, const Scenario& scenario) const {
  if (interval == nullptr) return std::vector<std::string>(headings().size());
  std::vector<std::string> cells{csv_number(interval->start)};
  if (with_clock_) cells.push_back(has_clock_times(scenario) ? Timeline(scenario).label(interval->start) : "");
  cells.push_back(csv_number(interval->arrival_rate));
  cells.push_back(interval->servers == unlimited ? csv_number(infinity) : std::to_string(interval->servers));
  return cells;
}

bool shares_timeline(const Scenario& scenario, const Scenario& other) {
  const auto* own = std::get_if<Profile>(&scenario.system.arrivals);
  const auto* theirs = std::get_if<Profile>(&other.system.arrivals);
  return own != nullptr && theirs != nullptr && own->interval == theirs->interval &&
         own->clock_start == theirs->clock_start;
}

Chart staffing_chart(std::span<const NamedIntervals> schedules, const Scenario& scenario) {
  const Timeline timeline(scenario);
  Chart chart{"Demand and servers", timeline.axis(), {.label = "Servers", .from_zero = true}};
  Series demand{"Demand", Series::Mark::bars, {}, Series::grey};
  const double service = mean_service(scenario.system);
  for (const IntervalRow& interval : schedules.front().intervals) {
    demand.points.push_back(timeline.span(interval.start, exactly(interval.arrival_rate * service)));
  }
  chart.series = {demand};
  for (const NamedIntervals& schedule : schedules) {
    Series servers{schedule.name.empty() ? "Servers" : schedule.name, Series::Mark::steps, {}, chart.series.size() - 1};
    for (const IntervalRow& interval : schedule.intervals) {
      if (interval.servers == unlimited) continue;
      servers.points.push_back(timeline.span(interval.start, exactly(static_cast<double>(interval.servers))));
    }
    chart.series.push_back(std::move(servers));
  }
  // Where schedules coincide, the first must be the one that shows.
  std::reverse(chart.series.begin() + 1, chart.series.end());
  chart.note = "Demand is the arrival rate times the mean service time: the servers that the work would keep busy.";
  chart.wide = true;
  return chart;
}

void add_interval_charts(Report& report, std::span<const NamedIntervals> schedules, const Scenario& scenario) {
  const Timeline timeline(scenario);
  report.figure(draw(staffing_chart(schedules, scenario)));
  bool is_first = true;
  for (const Metric& metric : staffing_metrics(scenario)) {
    Chart chart{metric_label(metric, scenario.time_unit), timeline.axis(), axis_of(metric, scenario.time_unit)};
    chart.y.from_zero = info(metric.kind).preference == Preference::lower;
    for (std::size_t i = 0; i < schedules.size(); ++i) {
      add_unbroken_runs(chart, interval_steps(schedules[i], metric, timeline), i);
    }
    add_limits(chart, scenario, metric);
    if (chart.series.empty()) continue;
    std::ranges::reverse(chart.series);
    chart.wide = std::exchange(is_first, false);
    report.figure(draw(chart));
  }
}

}  // namespace nstar::core
