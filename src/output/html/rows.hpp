// From rows of settings and metrics to charts.
#pragma once

#include <span>
#include <string>

#include "output/html/page.hpp"

namespace nstar::core {

/// An axis for a field of the scenario, with its unit.
ChartAxis field_axis(const Scenario& scenario, const std::string& path);

/// "policy.N = 7", the status unless it is feasible, and the metric, on separate lines.
std::string row_hover(const Row& row, const Metric& metric, TimeUnit time_unit);

/// The row's metric at x. Its value is NaN, which no chart draws, if the row lacks the metric.
ChartPoint row_point(const Row& row, double x, const Metric& metric, TimeUnit time_unit);

/// Draws in the scenario's limits on the metric.
void add_limits(Chart& chart, const Scenario& scenario, const Metric& metric, ChartRule::On on = ChartRule::On::y);

/// The metric over two of the rows' settings, given by index. Rows that break a constraint are grey.
HeatMap map_of_rows(std::span<const Row> rows, std::size_t across_setting, std::size_t up_setting, const Metric& metric,
                    const Scenario& scenario);

/// Those of the metrics that the row has.
std::vector<KeyFigure> key_figures_of(const Row& row, std::span<const Metric> metrics, TimeUnit time_unit);

}  // namespace nstar::core
