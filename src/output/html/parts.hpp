// The charts and figures that several reports share: of rows, of intervals, of periods and of distributions.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/state_distributions.hpp"
#include "output/html/page.hpp"
#include "output/timeline.hpp"

namespace nstar::core {

/// An axis for a field of the scenario, with its unit.
ChartAxis field_axis(const Scenario& scenario, const std::string& path);

/// The row's metric at x, with its settings on hover. Its value is NaN, which no chart draws, if the row lacks the
/// metric.
ChartPoint row_point(const Row& row, double x, const Metric& metric, const Units& units);

/// A chart with no series yet, but with the metric's title, axis and limits.
Chart metric_chart(const Scenario& scenario, const Metric& metric, ChartAxis x);

/// Draws in the scenario's limits on the metric.
void add_limits(Chart& chart, const Scenario& scenario, const Metric& metric, ChartRule::On on = ChartRule::On::y);

/// Whether a chart greys the row out, and what its legend calls such rows.
bool is_ruled_out(const Row& row, const Scenario& scenario);
std::string ruled_out_label(const Scenario& scenario);

/// The metric over two of the rows' settings, given by index. Rows that are ruled out are grey.
HeatMap map_of_rows(std::span<const Row> rows, std::size_t across_setting, std::size_t up_setting, const Metric& metric,
                    const Scenario& scenario);

/// Those of the metrics that the row has.
std::vector<KeyFigure> key_figures_of(const Row& row, std::span<const Metric> metrics, const Units& units);

/// The figures at the top of the report of `evaluate`, and all that follows its constraints.
std::vector<KeyFigure> evaluation_figures(const EvaluateResult& result);
void add_evaluation_details(Report& report, const EvaluateResult& result);

/// All that follows the overview in the report of `compare`.
void add_comparison_details(Report& report, const CompareResult& result,
                            const std::vector<Distributions>& distributions = {});

/// The intervals of one schedule, for a chart.
struct NamedIntervals {
  std::string name;
  std::vector<IntervalRow> intervals;
};

/// Whether the other's intervals can be drawn on the scenario's time axis.
bool shares_timeline(const Scenario& scenario, const Scenario& other);

/// For the places that the timeline gives.
ChartAxis time_axis(const Timeline& timeline, TimeUnit time_unit);

/// The offered load as bars, and each schedule's servers as steps.
Chart staffing_chart(std::span<const NamedIntervals> schedules, const Scenario& scenario);

/// The people needed as bars, and those rostered as steps. Each is the `servers` of its intervals.
Chart cover_chart(const NamedIntervals& need, const NamedIntervals& cover, const Scenario& scenario);

/// The staffing chart, and one for each of the staffing_metrics with a series for each schedule.
void add_interval_charts(Report& report, std::span<const NamedIntervals> schedules, const Scenario& scenario);

/// A line for each interval, or the worst few of very many.
void add_interval_table(Report& report, std::span<const IntervalRow> intervals, const Scenario& scenario);

/// An axis on which period k lies at k.
ChartAxis period_axis(const Scenario& scenario);

/// A bar for each period, against the limits. Nullopt if no period has the metric.
std::optional<Chart> period_chart(std::span<const PeriodRow> periods, const Metric& metric, const Scenario& scenario);

/// That chart for each constrained metric, with today's figures as dots if there are any, and a folded table.
void add_periods(Report& report, std::span<const PeriodRow> periods, const Scenario& scenario,
                 std::span<const PeriodRow> today = {});

/// Traffic, servers on and waits through a log or a profile, today against the answer.
void add_course(Report& report, const Surroundings& around, const Scenario& scenario, const std::string& answer_name);

/// Adds a section for each kind of distribution that was computed.
void add_distributions(Report& report, const Distributions& distributions, const Scenario& scenario);

/// Those of a variant or a row.
struct NamedDistributions {
  std::string name;
  const Distributions* distributions = nullptr;
};

/// A chart for each time, with a curve for each owner. Time is on a log scale if a tail is long.
void add_cumulative_charts(Report& report, std::span<const NamedDistributions> owners, TimeUnit time_unit);

/// The same, after such charts of the counts and of the densities of the times.
void add_overlaid_distributions(Report& report, std::span<const NamedDistributions> owners, TimeUnit time_unit);

}  // namespace nstar::core
