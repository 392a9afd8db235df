#include "output/transient.hpp"

#include <algorithm>
#include <ostream>

#include <nlohmann/json.hpp>

#include "output/data/columns.hpp"
#include "output/data/csv.hpp"
#include "output/data/json.hpp"
#include "output/text/numbers.hpp"
#include "output/text/text.hpp"

namespace nstar::core {
namespace {

/// The time stands where a sweep has its settings.
std::vector<Row> rows_by_time(const TransientResult& result) {
  std::vector<Row> rows;
  rows.reserve(result.times.size());
  for (const Snapshot& snapshot : result.times) {
    rows.push_back({{{"time", snapshot.time}}, snapshot.row.status, snapshot.row.metrics});
  }
  return rows;
}

}  // namespace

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
  const bool with_status =
      std::any_of(rows.begin(), rows.end(), [](const Row& row) { return row.status != Status::feasible; });
  const std::vector<Metric> metrics = instant_metrics(result);
  Table table = row_table(rows, metrics, time_unit, with_status);
  for (Table::Heading& heading : table.columns) {
    if (heading.title == "time") heading = {"Time", heading.align, unit(Dimension::time, time_unit)};
    for (const Metric& metric : metrics) {
      if (heading.title == label(metric)) heading.title = instant_label(metric);
    }
  }
  return table;
}

void write_text(std::ostream& out, const TransientResult& result) {
  const Scenario& scenario = result.scenario;
  const Count initial = scenario.transient ? scenario.transient->initial : 0;
  write_title(out, scenario);
  out << "Starting with " << std::to_string(initial) << (initial == 1 ? " customer" : " customers")
      << " at time 0:\n\n";
  write_table(out, time_table(result));
  out << "\nThe whole distribution at each time is in --format json.\n";
  write_footer(out, result);
}

void write_json(std::ostream& out, const TransientResult& result) {
  JsonResult json(out, "transient", result);
  json.add_list("times", result.times.size(), [&](std::size_t i) {
    const Snapshot& snapshot = result.times[i];
    return Json{{"time", json_number(snapshot.time)},
                {"status", name(snapshot.row.status)},
                {"metrics", json_of(snapshot.row.metrics)},
                {"distributions", json_of(snapshot.distributions)}};
  });
  json.finish();
}

void write_csv(std::ostream& out, const TransientResult& result) { write_csv_rows(out, rows_by_time(result)); }

}  // namespace nstar::core
