// Which metrics a list of rows has; metrics and fields in words; and rows of them in tables.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "output/numbers.hpp"
#include "study/intervals.hpp"
#include "study/sweep.hpp"

namespace nstar::core {

/// Rows of cells, which a terminal and a report each lay out in their own way.
struct Table {
  /// Numbers line up on the decimal point, and again on the ±.
  enum class Align { text, number };
  struct Heading {
    std::string title;
    Align align = Align::text;
    std::string unit{};
  };

  std::vector<Heading> columns{};
  /// A row may be shorter than the headings.
  std::vector<std::vector<std::string>> rows{};
  /// The rows that bring bad news. Their words say so too, as only a report can colour them.
  std::vector<std::size_t> flagged{};
  /// A sentence or two under the table.
  std::string note{};
};

inline Table::Heading number_column(std::string title, std::string unit = "") {
  return {std::move(title), Table::Align::number, std::move(unit)};
}

/// Each name that some row has, once, in the order of results.
std::vector<Metric> metrics_of(std::span<const Row> rows);

/// The estimate under the metric's name, or null. Rows may differ in the `within` of a service level.
const Estimate* find_estimate(const Metrics& metrics, const Metric& metric);

/// metrics_of for people to read: without costs that have no price, and without a sole part that equals the total.
std::vector<Metric> metrics_worth_showing(std::span<const Row> rows);

/// Appends the metric unless it is in the list.
void add_once(std::vector<Metric>& metrics, const Metric& metric);

bool is_money(const Metric& metric);
/// Whether it is the total cost or one of its terms, and not the part of a class.
bool is_cost(const Metric& metric);
bool are_all_feasible(std::span<const Row> rows);

/// "Threshold N", "Servers"; the path itself for a field with no everyday name.
std::string field_label(const std::string& path);

/// "Mean wait", "Service level within 20 s".
std::string metric_label(const Metric& metric, const Units& units);

/// For the middle of a sentence: "mean wait", "p95 wait"; and with a value, "a p95 wait of 52.1 s".
std::string metric_phrase(const Metric& metric, const Units& units);
std::string figure_phrase(const Metric& metric, double value, const Units& units);

/// "Mean wait (min)".
std::string label_with_unit(const Metric& metric, const Units& units);

/// The metric's estimate in the unit that is shown, if there is one; and the same as text, or else empty.
std::optional<Estimate> shown_estimate(const Metrics& metrics, const Metric& metric, const Units& units);
std::string estimate_cell(const Metrics& metrics, const Metric& metric, const Units& units);

/// A line for each metric of the row: label, estimate, unit, and the name that a constraint would use.
Table metric_list(const Row& row, const Units& units);

/// A line for each row: its settings, its status if that is wanted, and the metrics.
Table row_table(std::span<const Row> rows, std::span<const Metric> metrics, const Units& units, bool with_status);

/// The same for a sweep: with the metrics that are worth showing, statuses if they say anything, and a mark on the
/// cheapest row of each curve.
Table sweep_table(const SweepResult& result);

// The intervals of a profile, which `evaluate`, `compare` and `plan` share.

/// The metrics that a table of staffing shows: the constrained ones, and those that every planner looks at.
std::vector<Metric> staffing_metrics(const Scenario& scenario);

/// The mean number who arrive in it. The arrivals must be a profile.
double arrivals_of(const IntervalRow& interval, const Scenario& scenario);

/// Whether JSON and CSV list it. They leave out the time outside opening hours. The time that a file merely does not
/// cover stays in, as programs may count on its places.
bool is_in_data(const IntervalRow& interval, const Scenario& scenario);

/// Those that are not closed.
std::size_t count_open(std::span<const IntervalRow> intervals);

/// The intervals that a table lists: no closed one, and of a stretch with neither arrivals nor servers, only the first.
std::vector<std::size_t> listed_intervals(std::span<const IntervalRow> intervals);

/// A line for each of those: its start, the arrivals expected, the servers, the status and the staffing_metrics.
Table interval_table(std::span<const IntervalRow> intervals, const Scenario& scenario);

/// A table with a line for each listed interval, whole if it has at most so many. Else only the worst few lines stay.
Table shortened(Table table, std::span<const IntervalRow> intervals, const Scenario& scenario, std::size_t most_lines);

/// A line for each day: its name, the arrivals expected, the status and the staffing_metrics.
Table day_table(std::span<const DayRow> days, const Scenario& scenario);

/// "Taken one by one, 2 of the 24 intervals miss a constraint."; empty if none does.
std::string missed_intervals(std::span<const IntervalRow> intervals);

}  // namespace nstar::core
