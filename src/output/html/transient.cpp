// The report of `transient`: the mean and a band over time.
#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "output/html/page.hpp"
#include "output/numbers.hpp"
#include "output/summary/results.hpp"

namespace nstar::core {
namespace {

/// The least count at or below which lies this share.
double count_quantile(const std::vector<double>& shares, double share) {
  std::vector<double> at_most(shares.size());
  std::partial_sum(shares.begin(), shares.end(), at_most.begin());
  return static_cast<double>(std::lower_bound(at_most.begin(), at_most.end() - 1, share) - at_most.begin());
}

Chart crowd_over_time(const TransientResult& result, const ChartAxis& time) {
  Chart chart{"Customers in the system", time, {.label = "Customers", .from_zero = true}};
  Series mean{"Mean, in a band from the 5th to the 95th percentile"};
  for (const Snapshot& snapshot : result.times) {
    const Estimate* estimate = find_estimate(snapshot.row.metrics, {MetricKind::mean_in_system});
    const std::vector<double>& shares = snapshot.distributions.in_system;
    if (estimate == nullptr || shares.empty()) continue;
    const Estimate spread{estimate->value, count_quantile(shares, 0.05), count_quantile(shares, 0.95)};
    mean.points.push_back(
        {snapshot.time, spread, 0,
         fmt::format("{}: {}\nMean: {}\n5th to 95th percentile: {} to {}", time.label, format_number(snapshot.time),
                     format_estimate(*estimate), spread.low, spread.high)});
  }
  if (mean.points.size() == 1) mean.mark = Series::Mark::dots;
  chart.series = {mean};
  chart.note = "The band shows how much one run differs from the next; the mean itself is known far more closely.";
  chart.wide = true;
  return chart;
}

Chart metric_over_time(const TransientResult& result, const Metric& metric, const ChartAxis& time) {
  ChartAxis y = axis_of(instant_label(metric), info(metric.kind).dimension, result.scenario);
  y.from_zero = true;
  Series series;
  for (const Snapshot& snapshot : result.times) {
    const auto shown = shown_estimate(snapshot.row.metrics, metric, result.scenario);
    if (shown) series.points.push_back({snapshot.time, *shown});
  }
  return {instant_label(metric), time, y, {series}};
}

}  // namespace

Report report_of(const TransientResult& result) {
  const Scenario& scenario = result.scenario;
  const ChartAxis time = axis_of("Time", Dimension::time, scenario.time_unit);
  Report report("Behaviour over time", result);
  const Estimate* last =
      result.times.empty() ? nullptr : find_estimate(result.times.back().row.metrics, {MetricKind::mean_in_system});
  if (last == nullptr) {
    report.lead("Nothing was measured.");
    return report;
  }
  report.lead(fmt::format("Starting with {} in the system, there are {} on average at time {}.",
                          scenario.transient ? scenario.transient->initial : 0, format_estimate(*last),
                          format_quantity(result.times.back().time, Dimension::time, scenario.time_unit)));
  report.figure(draw(crowd_over_time(result, time)));
  for (const Metric& metric : instant_metrics(result)) {
    if (metric.kind != MetricKind::mean_in_system) report.figure(draw(metric_over_time(result, metric, time)));
  }
  report.heading("The figures at each time").table(time_table(result));
  return report;
}

}  // namespace nstar::core
