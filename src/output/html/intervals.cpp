// Charts over the intervals of a profile.
#include <algorithm>
#include <cmath>
#include <utility>

#include "model/load.hpp"
#include "output/html/parts.hpp"
#include "output/summary/rows.hpp"
#include "output/timeline.hpp"

namespace nstar::core {
namespace {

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

/// A step or a bar over the interval.
ChartPoint point_over(const IntervalRow& interval, const Timeline& timeline, const Estimate& height) {
  return {timeline.place(interval.start), height, timeline.place(timeline.profile().interval) - timeline.place(0)};
}

/// Steps hold their value until the next, so a new series starts after each interval that has no figure.
void add_steps(Chart& chart, const NamedIntervals& schedule, const Metric& metric, const Timeline& timeline,
               std::size_t colour) {
  std::string name = schedule.name;
  bool follows_step = false;
  for (const IntervalRow& interval : schedule.intervals) {
    const auto shown = interval.arrival_rate == 0 ? std::nullopt : shown_estimate(interval.row.metrics, metric);
    if (shown && !follows_step) chart.series.push_back({std::exchange(name, ""), Series::Mark::steps, {}, colour});
    if (shown) chart.series.back().points.push_back(point_over(interval, timeline, *shown));
    follows_step = shown.has_value();
  }
}

}  // namespace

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
  const double service = mean_service(scenario.system);
  for (const IntervalRow& interval : schedules.front().intervals) {
    demand.points.push_back(point_over(interval, timeline, exactly(interval.arrival_rate * service)));
  }
  chart.series = {demand};
  for (const NamedIntervals& schedule : schedules) {
    Series servers{schedule.name.empty() ? "Servers" : schedule.name, Series::Mark::steps, {}, chart.series.size() - 1};
    for (const IntervalRow& interval : schedule.intervals) {
      if (interval.servers == unlimited) continue;
      servers.points.push_back(point_over(interval, timeline, exactly(static_cast<double>(interval.servers))));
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
    Chart chart = metric_chart(scenario, metric, time_axis(timeline, scenario.time_unit));
    chart.y.from_zero = info(metric.kind).preference == Preference::lower;
    for (std::size_t i = 0; i < schedules.size(); ++i) add_steps(chart, schedules[i], metric, timeline, i);
    if (chart.series.empty()) continue;
    std::ranges::reverse(chart.series);
    chart.wide = std::exchange(is_first, false);
    report.figure(draw(chart));
  }
}

}  // namespace nstar::core
