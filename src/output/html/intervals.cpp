// Charts over the intervals of a profile.
#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "model/load.hpp"
#include "output/html/parts.hpp"
#include "output/summary/rows.hpp"
#include "output/summary/system.hpp"
#include "output/timeline.hpp"

namespace nstar::core {
namespace {

using Intervals = std::span<const IntervalRow>;

/// How many intervals make one step. A chart has no room for more steps than a week has quarters of an hour.
std::size_t intervals_a_step(Intervals intervals) {
  constexpr std::size_t most_steps = 672;
  return std::max<std::size_t>((intervals.size() + most_steps - 1) / most_steps, 1);
}

std::vector<Intervals> steps_of(Intervals intervals) {
  const std::size_t size = intervals_a_step(intervals);
  std::vector<Intervals> steps;
  for (std::size_t i = 0; i < intervals.size(); i += size) {
    steps.push_back(intervals.subspan(i, std::min(size, intervals.size() - i)));
  }
  return steps;
}

/// Empty if each interval has a step of its own.
std::string step_note(Intervals intervals, std::string_view which) {
  const std::size_t size = intervals_a_step(intervals);
  return size == 1 ? "" : fmt::format("Each step shows the {} of {} intervals. ", which, size);
}

/// A step or a bar over the intervals.
ChartPoint point_over(Intervals step, const Timeline& timeline, const Estimate& height) {
  const double length = timeline.profile().interval * static_cast<double>(step.size());
  return {timeline.place(step.front().start), height, timeline.place(length) - timeline.place(0)};
}

bool is_lowest_worst(const Metric& metric) { return info(metric.kind).preference == Preference::higher; }

std::optional<Estimate> worst_in(Intervals step, const Metric& metric, const Units& units) {
  std::optional<Estimate> worst;
  for (const IntervalRow& interval : step) {
    const auto shown = interval.arrival_rate == 0 ? std::nullopt : shown_estimate(interval.row.metrics, metric, units);
    if (shown && (!worst || (shown->value < worst->value) == is_lowest_worst(metric))) worst = shown;
  }
  return worst;
}

/// Steps hold their value until the next, so a new series starts after each step that has no figure.
void add_steps(Chart& chart, const NamedIntervals& schedule, const Metric& metric, const Scenario& scenario,
               std::size_t colour) {
  const Timeline timeline(scenario);
  const Units units(scenario);
  std::string name = schedule.name;
  bool follows_step = false;
  for (const Intervals step : steps_of(schedule.intervals)) {
    const auto shown = worst_in(step, metric, units);
    if (shown && !follows_step) chart.series.push_back({std::exchange(name, ""), Series::Mark::steps, {}, colour});
    if (shown) chart.series.back().points.push_back(point_over(step, timeline, *shown));
    follows_step = shown.has_value();
  }
}

}  // namespace

ChartAxis time_axis(const Timeline& timeline, TimeUnit time_unit) {
  if (!timeline.is_hourly()) return axis_of("Time", Dimension::time, time_unit);
  constexpr double most_ticks = 6;
  const Profile& profile = timeline.profile();
  const double hours = timeline.place(profile.interval * static_cast<double>(profile.rates.size())) - timeline.place(0);
  double step = Timeline::hours_per_day * std::ceil(hours / Timeline::hours_per_day / most_ticks);
  for (const double minutes : {720, 360, 180, 120, 60, 30, 15, 10, 5, 1}) {
    if (hours * 60 / minutes <= most_ticks) step = minutes / 60;
  }
  return {
      .label = timeline.has_clock() ? (timeline.spans_days() ? "Time" : "Time of day") : "Time from the start (h:mm)",
      .tick_step = step,
      .format = [timeline](double at) { return timeline.tick_label(at); }};
}

bool shares_timeline(const Scenario& scenario, const Scenario& other) {
  const auto* own = std::get_if<Profile>(&scenario.system.arrivals);
  const auto* theirs = std::get_if<Profile>(&other.system.arrivals);
  return own != nullptr && theirs != nullptr && own->interval == theirs->interval &&
         own->clock_start == theirs->clock_start;
}

Chart staffing_chart(std::span<const NamedIntervals> schedules, const Scenario& scenario) {
  const Timeline timeline(scenario);
  Chart chart{"Demand and servers", time_axis(timeline, scenario.time_unit), {.label = "Servers", .from_zero = true}};
  Series demand{"Demand", Series::Mark::bars, {}, Series::grey};
  const Intervals all = schedules.front().intervals;
  for (const Intervals step : steps_of(all)) {
    double most = 0;
    for (const IntervalRow& one : step) {
      const double service = mean_service_in(scenario.system, static_cast<std::size_t>(&one - all.data()));
      most = std::max(most, one.arrival_rate * (service / full_pace(scenario.system)));
    }
    demand.points.push_back(point_over(step, timeline, exactly(most)));
  }
  chart.series = {demand};
  for (const NamedIntervals& schedule : schedules) {
    Series servers{schedule.name.empty() ? servers_heading(scenario.system) : schedule.name,
                   Series::Mark::steps,
                   {},
                   chart.series.size() - 1};
    for (const Intervals step : steps_of(schedule.intervals)) {
      const Count most = std::ranges::max_element(step, {}, &IntervalRow::servers)->servers;
      if (most != unlimited) servers.points.push_back(point_over(step, timeline, exactly(static_cast<double>(most))));
    }
    chart.series.push_back(std::move(servers));
  }
  // Where schedules coincide, the first must be the one that shows.
  std::reverse(chart.series.begin() + 1, chart.series.end());
  chart.note =
      step_note(schedules.front().intervals, "highest") +
      (scenario.system.concurrency == 1
           ? "Demand is the arrival rate times the mean service time: the servers that the work would keep busy."
           : "Demand is the number of full servers that the work would keep busy.");
  chart.wide = true;
  return chart;
}

Chart cover_chart(const NamedIntervals& need, const NamedIntervals& cover, const Scenario& scenario) {
  const Timeline timeline(scenario);
  Chart chart{"Need and roster", time_axis(timeline, scenario.time_unit), {.label = "People", .from_zero = true}};
  chart.series = {{need.name, Series::Mark::bars, {}, Series::grey}, {cover.name, Series::Mark::steps, {}, 0}};
  for (std::size_t k = 0; k < chart.series.size(); ++k) {
    for (const Intervals step : steps_of((k == 0 ? need : cover).intervals)) {
      const Count most = std::ranges::max_element(step, {}, &IntervalRow::servers)->servers;
      chart.series[k].points.push_back(point_over(step, timeline, exactly(static_cast<double>(most))));
    }
  }
  chart.note = step_note(need.intervals, "highest") +
               "The need includes shrinkage. Those on a break are not rostered, and any above the need are spare.";
  chart.wide = true;
  return chart;
}

void add_interval_charts(Report& report, std::span<const NamedIntervals> schedules, const Scenario& scenario) {
  const Timeline timeline(scenario);
  report.figure(draw(staffing_chart(schedules, scenario)));
  bool is_first = true;
  for (const Metric& metric : staffing_metrics(scenario)) {
    Chart chart = metric_chart(scenario, metric, time_axis(timeline, scenario.time_unit));
    chart.y.from_zero = info(metric.kind).preference == Preference::lower;
    for (std::size_t i = 0; i < schedules.size(); ++i) add_steps(chart, schedules[i], metric, scenario, i);
    if (chart.series.empty()) continue;
    std::ranges::reverse(chart.series);
    chart.note = step_note(schedules.front().intervals, is_lowest_worst(metric) ? "lowest" : "highest");
    chart.wide = std::exchange(is_first, false);
    report.figure(draw(chart));
  }
}

void add_interval_table(Report& report, std::span<const IntervalRow> intervals, const Scenario& scenario) {
  report.table(shortened(interval_table(intervals, scenario), intervals, scenario, Report::most_table_rows));
}

}  // namespace nstar::core
