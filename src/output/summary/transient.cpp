// The result of `transient`, for any format that people read.
#include "output/numbers.hpp"
#include "output/summary/results.hpp"

namespace nstar::core {

std::vector<Row> rows_by_time(const TransientResult& result) {
  return mapped(result.times, [](const Snapshot& snapshot) {
    return Row{{{"time", snapshot.time}}, snapshot.row.status, snapshot.row.metrics};
  });
}

std::vector<Metric> instant_metrics(const TransientResult& result) {
  std::vector<Metric> metrics = metrics_of(rows_by_time(result));
  if (!result.scenario.system.policy) std::erase(metrics, Metric{MetricKind::on_fraction});
  return metrics;
}

std::string instant_label(const Metric& metric) {
  // At an instant these are chances, and no longer shares of time.
  if (metric.kind == MetricKind::on_fraction) return "Servers on";
  return metric.kind == MetricKind::full_fraction ? "Chance full" : label(metric);
}

Table time_table(const TransientResult& result) {
  const TimeUnit time_unit = result.scenario.time_unit;
  const std::vector<Row> rows = rows_by_time(result);
  const std::vector<Metric> metrics = instant_metrics(result);
  Table table = row_table(rows, metrics, result.scenario, !are_all_feasible(rows));
  for (Table::Heading& heading : table.columns) {
    if (heading.title == "time") heading = {"Time", heading.align, unit(Dimension::time, time_unit)};
    for (const Metric& metric : metrics) {
      if (heading.title == label(metric)) heading.title = instant_label(metric);
    }
  }
  return table;
}

}  // namespace nstar::core
