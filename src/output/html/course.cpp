// Traffic, servers and waits through a log or a profile, today against the answer of `optimize`.
#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include <fmt/format.h>

#include "input/numbers.hpp"
#include "model/periods.hpp"
#include "output/html/parts.hpp"

namespace nstar::core {
namespace {

struct CourseAxis {
  ChartAxis axis;
  /// Where a time lies on it.
  std::function<double(double)> place;
};

/// The largest unit, of which the time is at least so many.
TimeUnit unit_for(double time, double least, TimeUnit time_unit) {
  TimeUnit shown = time_unit;
  if (time_unit == TimeUnit::none) return shown;
  for (const TimeUnit larger : {TimeUnit::s, TimeUnit::min, TimeUnit::h, TimeUnit::d}) {
    if (time * input::milliseconds_in(time_unit) >= least * input::milliseconds_in(larger)) shown = larger;
  }
  return shown;
}

/// How many of the one unit make the other.
double units_in(TimeUnit other, TimeUnit one) {
  return one == other ? 1 : input::milliseconds_in(other) / input::milliseconds_in(one);
}

CourseAxis course_axis(const Scenario& scenario, double span) {
  if (const std::size_t count = period_count(scenario.system); count > 2) {
    const double length = period_start(scenario.system, count) / static_cast<double>(count);
    return {period_axis(scenario), [length](double time) { return time / length; }};
  }
  if (std::holds_alternative<Profile>(scenario.system.arrivals)) {
    const Timeline timeline(scenario);
    return {time_axis(timeline, scenario.time_unit), [timeline](double time) { return timeline.place(time); }};
  }
  const TimeUnit shown = unit_for(span, 3, scenario.time_unit);
  const double length = units_in(shown, scenario.time_unit);
  return {axis_of("Time from the start", Dimension::time, shown), [length](double time) { return time / length; }};
}

/// Draws the three charts over one axis.
class Course {
 public:
  Course(const Surroundings& around, const Scenario& scenario, std::string answer_name)
      : around_(around), scenario_(scenario), answer_name_(std::move(answer_name)) {}

  [[nodiscard]] Chart traffic() const {
    const TimeUnit per = scenario_.time_unit == TimeUnit::none                               ? TimeUnit::none
                         : busiest_rate() * units_in(TimeUnit::h, scenario_.time_unit) < 1e5 ? TimeUnit::h
                                                                                             : TimeUnit::s;
    Chart chart = blank("Traffic", axis_of("Arrivals", Dimension::rate, per));
    Series& bars = chart.series.emplace_back(Series{"", Series::Mark::bars, {}, Series::grey});
    for (const Stretch& stretch : around_.answer_by_time) {
      bars.points.push_back(step(stretch, stretch.arrival_rate * units_in(per, scenario_.time_unit), chart, ""));
    }
    return chart;
  }

  [[nodiscard]] Chart servers() const {
    Chart chart = blank("Servers on", {"Mean number on"});
    add_both(chart, [](const Stretch& stretch) { return stretch.servers_on; });
    return chart;
  }

  [[nodiscard]] Chart waits() const {
    const Metric metric = wait_metric();
    const Units units(scenario_);
    Chart chart = blank("Waits", axis_of(metric, units));
    // Where nobody arrives, nobody waits.
    add_both(chart, [&](const Stretch& stretch) {
      return shown_estimate(stretch.row.metrics, metric, units).value_or(Estimate{}).value;
    });
    const Stretch& first = around_.answer_by_time.front();
    const TimeUnit shown = unit_for(first.end - first.start, 1, scenario_.time_unit);
    chart.note = fmt::format(
        "Each step covers {}. A step with little traffic may show long waits, but holds few "
        "customers, so it counts for little against a limit.",
        format_time((first.end - first.start) / units_in(shown, scenario_.time_unit), 2, shown));
    return chart;
  }

 private:
  [[nodiscard]] double busiest_rate() const {
    return std::ranges::max_element(around_.answer_by_time, {}, &Stretch::arrival_rate)->arrival_rate;
  }

  /// The first constrained time that the stretches have, or else the mean wait.
  [[nodiscard]] Metric wait_metric() const {
    for (const Constraint& constraint : scenario_.constraints) {
      const auto has_it = [&](const Stretch& stretch) { return stretch.row.metrics.contains(constraint.metric); };
      const bool is_time = info(constraint.metric.kind).dimension == Dimension::time;
      if (is_time && std::ranges::any_of(around_.answer_by_time, has_it)) return constraint.metric;
    }
    return {MetricKind::mean_wait};
  }

  [[nodiscard]] Chart blank(std::string title, ChartAxis y) const {
    y.from_zero = true;
    return {.title = std::move(title), .x = x_.axis, .y = std::move(y), .wide = true, .stacked = true};
  }

  [[nodiscard]] ChartPoint step(const Stretch& stretch, double value, const Chart& chart,
                                const std::string& name) const {
    const double x = x_.place(stretch.start);
    return {
        x, exactly(value), x_.place(stretch.end) - x,
        fmt::format("{}{}{}\n{}: {}", name, name.empty() ? "" : ", ",
                    x_.axis.format ? x_.axis.format(x) : format_number(x, 4), chart.y.label, format_number(value, 3))};
  }

  void add_both(Chart& chart, const std::function<double(const Stretch&)>& value_of) const {
    for (const std::vector<Stretch>* stretches : {&around_.answer_by_time, &around_.today_by_time}) {
      const bool is_today = stretches == &around_.today_by_time;
      // Bars under a line stay apart where two jagged lines would tangle.
      Series series = is_today ? Series{"Today", Series::Mark::steps, {}, Series::black}
                               : Series{answer_name_, Series::Mark::bars, {}, 0};
      for (const Stretch& stretch : *stretches) {
        series.points.push_back(step(stretch, value_of(stretch), chart, series.name));
      }
      chart.series.push_back(std::move(series));
    }
  }

  const Surroundings& around_;
  const Scenario& scenario_;
  std::string answer_name_;
  CourseAxis x_ = course_axis(scenario_, around_.answer_by_time.back().end);
};

}  // namespace

void add_course(Report& report, const Surroundings& around, const Scenario& scenario, const std::string& answer_name) {
  if (around.answer_by_time.empty()) return;
  const Course course(around, scenario, answer_name);
  for (const Chart& chart : {course.traffic(), course.servers(), course.waits()}) report.figure(draw(chart));
}

}  // namespace nstar::core
