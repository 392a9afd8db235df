// The intervals of a profile in every format: what `evaluate`, `compare` and `plan` share.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "output/data/json.hpp"
#include "output/html/page.hpp"
#include "study/intervals.hpp"

namespace nstar::core {

/// Names the times of a profile: by the clock where its file has one, as hours and minutes from the start where
/// intervals are whole minutes, and otherwise as numbers.
class Timeline {
 public:
  /// The arrivals must be a profile, and the scenario must outlive this.
  explicit Timeline(const Scenario& scenario);

  [[nodiscard]] const Profile& profile() const { return profile_; }
  [[nodiscard]] bool has_clock() const { return is_hourly_ && profile_.clock_start; }

  /// "07:30", "Tue 07:30", "day 2 07:30", "1:30" or "12.5".
  [[nodiscard]] std::string label(double time) const;
  [[nodiscard]] Table::Heading heading() const;

  [[nodiscard]] ChartAxis axis() const;
  /// A step or a bar over the interval that starts at this time, on that axis.
  [[nodiscard]] ChartPoint span(double start, const Estimate& height) const;

 private:
  [[nodiscard]] double place(double time) const;
  [[nodiscard]] std::string day_label(Count day) const;
  [[nodiscard]] std::string hours_label(double hours) const;

  const Profile& profile_;
  TimeUnit time_unit_;
  bool is_hourly_ = false;
  bool is_week_ = false;
  bool spans_days_ = false;
};

/// The metrics that a table of staffing shows: the constrained ones, and those that every planner looks at.
std::vector<Metric> staffing_metrics(const Scenario& scenario);

/// The intervals that a table lists: of a stretch with neither arrivals nor servers, only the first.
std::vector<std::size_t> listed_intervals(std::span<const IntervalRow> intervals);

/// A line for each of those: its start, the arrivals expected, the servers, the status and the staffing_metrics.
Table interval_table(std::span<const IntervalRow> intervals, const Scenario& scenario);

/// "Taken one by one, 2 of the 24 intervals miss a constraint."; empty if none does.
std::string missed_intervals(std::span<const IntervalRow> intervals);

/// `start`, `clock` if there is one, `arrival_rate`, `servers`, `status` and `metrics`.
Json json_of(const IntervalRow& interval, const Scenario& scenario);

/// The CSV columns that say which interval a line is about: `start`, `clock` if there is one, `arrival_rate` and
/// `servers`.
class IntervalColumns {
 public:
  /// With no intervals there are no such columns.
  IntervalColumns(const Scenario& scenario, bool has_intervals);

  [[nodiscard]] std::vector<std::string> headings() const;
  /// The scenario may be a variant. Null stands for the whole run, and gives empty cells.
  [[nodiscard]] std::vector<std::string> cells(const IntervalRow* interval, const Scenario& scenario) const;

 private:
  bool has_intervals_;
  bool with_clock_;
};

/// The intervals of one schedule, for a chart.
struct NamedIntervals {
  std::string name;
  std::vector<IntervalRow> intervals;
};

/// Whether the other's intervals can be drawn on the scenario's time axis.
bool shares_timeline(const Scenario& scenario, const Scenario& other);

/// The offered load as bars, and each schedule's servers as steps.
Chart staffing_chart(std::span<const NamedIntervals> schedules, const Scenario& scenario);

/// The staffing chart, and one for each of the staffing_metrics with a series for each schedule.
void add_interval_charts(Report& report, std::span<const NamedIntervals> schedules, const Scenario& scenario);

}  // namespace nstar::core
