// From rows of settings and metrics to charts.
#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "model/fields.hpp"
#include "model/path.hpp"
#include "model/periods.hpp"
#include "output/html/parts.hpp"
#include "output/numbers.hpp"
#include "output/summary/limits.hpp"

namespace nstar::core {
namespace {

/// Each value that the setting takes, with its rank.
std::map<double, std::size_t> ranked_values(std::span<const Row> rows, std::size_t setting) {
  std::map<double, std::size_t> ranks;
  for (const Row& row : rows) ranks[row.settings.at(setting).value] = 0;
  std::size_t next = 0;
  for (auto& [value, rank] : ranks) rank = next++;
  return ranks;
}

}  // namespace

ChartAxis field_axis(const Scenario& scenario, const std::string& path) {
  const Field& field = *parse_path(path).field;
  const Quantity quantity = domain(scenario, path).quantity;
  const Dimension dimension = quantity == Quantity::duration ? Dimension::time
                              : field.name == "rate"         ? Dimension::rate
                                                             : Dimension::ratio;
  ChartAxis axis = axis_of(field_label(path), dimension, scenario);
  if (field.role == Role::threshold) axis.label += " (customers)";
  axis.whole = quantity == Quantity::count;
  return axis;
}

ChartPoint row_point(const Row& row, double x, const Metric& metric, const Units& units) {
  std::string hover = format_settings(row.settings);
  if (row.status != Status::feasible) hover += fmt::format(" ({})", name(row.status));
  const auto shown = shown_estimate(row.metrics, metric, units);
  if (!shown) return {x, exactly(NAN), 0, hover};
  const Dimension dimension = info(metric.kind).dimension;
  const std::string figure = with_unit(format_shown(*shown, dimension, units), dimension, units);
  return {x, *shown, 0, fmt::format("{}\n{}: {}", hover, label(metric), figure)};
}

Chart metric_chart(const Scenario& scenario, const Metric& metric, ChartAxis x) {
  Chart chart{metric_label(metric, scenario), std::move(x), axis_of(metric, scenario)};
  add_limits(chart, scenario, metric);
  return chart;
}

void add_limits(Chart& chart, const Scenario& scenario, const Metric& metric, ChartRule::On on) {
  const Dimension dimension = info(metric.kind).dimension;
  for (const Constraint& constraint : scenario.constraints) {
    if (name(constraint.metric) != name(metric)) continue;
    chart.rules.push_back(
        {on, in_shown_unit(exactly(constraint.limit), dimension, scenario).value, limit_text(constraint, scenario)});
  }
}

// With periods no longer run would settle an undecided row, so it must not look like a cheaper setting that would do.
bool is_ruled_out(const Row& row, const Scenario& scenario) {
  return row.status == Status::infeasible ||
         (row.status == Status::undecided && periods_of(scenario.system) != nullptr);
}

std::string ruled_out_label(const Scenario& scenario) {
  return periods_of(scenario.system) != nullptr ? "Not shown to hold" : "Breaks a constraint";
}

HeatMap map_of_rows(std::span<const Row> rows, std::size_t across_setting, std::size_t up_setting, const Metric& metric,
                    const Scenario& scenario) {
  expects(!rows.empty(), "at least one row");
  const Settings& settings = rows.front().settings;
  HeatMap map{label(metric), field_axis(scenario, settings.at(across_setting).path).label,
              field_axis(scenario, settings.at(up_setting).path).label,
              axis_of(label(metric), info(metric.kind).dimension, scenario).label};
  map.excluded_label = ruled_out_label(scenario);
  const auto columns = ranked_values(rows, across_setting);
  const auto levels = ranked_values(rows, up_setting);
  for (const auto& [value, rank] : columns) map.columns.push_back(format_number(value, 3));
  for (const auto& [value, rank] : levels) map.rows.push_back(format_number(value, 3));
  for (const Row& row : rows) {
    const ChartPoint point = row_point(row, 0, metric, scenario);
    if (std::isnan(point.y.value)) continue;
    map.cells.push_back({columns.at(row.settings[across_setting].value), levels.at(row.settings[up_setting].value),
                         point.y.value, point.hover, is_ruled_out(row, scenario)});
  }
  return map;
}

std::vector<KeyFigure> key_figures_of(const Row& row, std::span<const Metric> metrics, const Units& units) {
  std::vector<KeyFigure> figures;
  for (const Metric& metric : metrics) {
    const Estimate* estimate = find_estimate(row.metrics, metric);
    const std::string text = metric_label(metric, units);
    const bool has_no_price = metric.kind == MetricKind::cost_rate && estimate != nullptr && estimate->high == 0;
    if (estimate == nullptr || has_no_price || std::ranges::count(figures, text, &KeyFigure::label) > 0) continue;
    figures.push_back(key_figure(text, *estimate, info(metric.kind).dimension, units));
  }
  return figures;
}

}  // namespace nstar::core
