// Each period of logged traffic against the limits.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "model/periods.hpp"
#include "output/html/parts.hpp"
#include "output/summary/limits.hpp"
#include "output/summary/periods.hpp"

namespace nstar::core {
namespace {

/// Nullopt if nobody arrives in the period, or it lacks the metric.
std::optional<ChartPoint> period_point(std::span<const PeriodRow> periods, std::size_t k, const Metric& metric,
                                       const Scenario& scenario) {
  const Estimate* estimate = find_estimate(periods[k].row.metrics, metric);
  if (estimate == nullptr || periods[k].arrivals == 0) return {};
  const Dimension dimension = info(metric.kind).dimension;
  return ChartPoint{static_cast<double>(k), exactly(in_shown_unit(*estimate, dimension, scenario).value), 0,
                    fmt::format("{}\n{:.0f} arrivals\n{}: {}", period_name(scenario.system, k), periods[k].arrivals,
                                label(metric), format_rounded(estimate->value, dimension, scenario))};
}

}  // namespace

ChartAxis period_axis(const Scenario& scenario) {
  constexpr double most_ticks = 5;  // a date is a long label
  const auto count = static_cast<double>(period_count(scenario.system));
  return {.label = capitalised(period_noun(scenario.system)),
          .tick_step = std::ceil(count / most_ticks),
          .format = [count, system = scenario.system](double k) {
            return k >= 0 && k < count ? period_name(system, static_cast<std::size_t>(k)) : "";
          }};
}

std::optional<Chart> period_chart(std::span<const PeriodRow> periods, const Metric& metric, const Scenario& scenario) {
  constexpr double bar_width = 0.8;
  const bool has_limit = std::ranges::count(scenario.constraints, metric, &Constraint::metric) > 0;
  Series within{has_limit ? "Within the limit" : "", Series::Mark::bars, {}, 0};
  Series beyond{"Misses the limit", Series::Mark::bars, {}, 1};
  for (std::size_t k = 0; k < periods.size(); ++k) {
    auto point = period_point(periods, k, metric, scenario);
    if (!point) continue;
    point->x -= bar_width / 2;
    point->width = bar_width;
    const bool misses = std::ranges::any_of(scenario.constraints, [&](const Constraint& constraint) {
      return constraint.metric == metric && constraint.slack(find_estimate(periods[k].row.metrics, metric)->value) < 0;
    });
    (misses ? beyond : within).points.push_back(std::move(*point));
  }
  if (within.points.empty() && beyond.points.empty()) return {};
  Chart chart = metric_chart(scenario, metric, period_axis(scenario));
  chart.title = fmt::format("Each {}{}", period_noun(scenario.system), has_limit ? " against the limit" : "");
  chart.series = {std::move(within), std::move(beyond)};
  return chart;
}

void add_periods(Report& report, std::span<const PeriodRow> periods, const Scenario& scenario,
                 std::span<const PeriodRow> today) {
  for (const Metric& metric : judged_metrics(scenario)) {
    auto chart = period_chart(periods, metric, scenario);
    if (!chart) continue;
    Series dots{"Today's setting", Series::Mark::dots, {}, Series::black};
    for (std::size_t k = 0; k < today.size(); ++k) {
      auto point = period_point(today, k, metric, scenario);
      if (!point) continue;
      point->hover.insert(0, "Today's setting\n");
      dots.points.push_back(std::move(*point));
    }
    chart->series.push_back(std::move(dots));
    chart->wide = true;
    report.figure(draw(*chart));
  }
  report.folded(fmt::format("The figures of each {}", period_noun(scenario.system)),
                period_table(periods, scenario, Report::most_table_rows));
}

}  // namespace nstar::core
