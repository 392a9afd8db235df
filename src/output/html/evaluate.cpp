// The report of `evaluate`: the main figures, the distributions and every metric.
#include <algorithm>
#include <array>

#include "model/slots.hpp"
#include "output/html/parts.hpp"
#include "output/summary/models.hpp"
#include "output/summary/results.hpp"

namespace nstar::core {
namespace {

/// The exact column is empty, and so left out, unless a solver applies.
Table metrics_beside_exact(const EvaluateResult& result) {
  Table table{
      {{"Metric"}, number_column(result.method == Method::exact ? "Exact" : "Simulated"), number_column("Exact")}};
  for (const Metric& metric : metrics_worth_showing({&result.row, 1})) {
    table.rows.push_back({label_with_unit(metric, result.scenario),
                          estimate_cell(result.row.metrics, metric, result.scenario),
                          estimate_cell(result.exact, metric, result.scenario)});
  }
  return table;
}

}  // namespace

std::vector<KeyFigure> evaluation_figures(const EvaluateResult& result) {
  constexpr std::size_t most_figures = 6;
  std::vector<Metric> metrics{{MetricKind::cost_rate}, {MetricKind::mean_wait}};
  for (const Constraint& constraint : result.scenario.constraints) metrics.push_back(constraint.metric);
  if (has_slowdown(result.scenario.system)) metrics.push_back({MetricKind::mean_sojourn});
  metrics.insert(metrics.end(), {{MetricKind::mean_replicas},
                                 {MetricKind::mean_batch},
                                 {MetricKind::down_fraction},
                                 {MetricKind::interrupt_probability},
                                 {MetricKind::abandon_probability},
                                 {MetricKind::loss_probability},
                                 {MetricKind::mean_in_system},
                                 {MetricKind::utilization}});
  std::vector<KeyFigure> figures = key_figures_of(result.row, metrics, result.scenario);
  figures.resize(std::min(figures.size(), most_figures));
  return figures;
}

void add_evaluation_details(Report& report, const EvaluateResult& result) {
  report.heading("The system").paragraph(joined(system_sentences(result.scenario), " "));
  report.heading("By class").table(class_table(result.row, result.scenario));
  if (!result.periods.empty()) {
    report.heading("By " + Units(result.scenario).period);
    report.paragraph(joined(period_sentences(result.periods, result.scenario), " "));
    add_periods(report, result.periods, result.scenario);
  }
  report.heading("By day").table(day_table(result.days, result.scenario));
  if (!result.intervals.empty()) {
    report.heading("By interval");
    if (const std::string missed = missed_intervals(result.intervals); !missed.empty()) report.paragraph(missed);
    add_interval_charts(report, std::array{NamedIntervals{"", result.intervals}}, result.scenario);
    add_interval_table(report, result.intervals, result.scenario);
  }
  add_distributions(report, result.distributions, result.scenario);
  report.heading("Every metric").table(metrics_beside_exact(result));
}

Report report_of(const EvaluateResult& result) {
  Report report("Performance", result);
  report.lead(evaluation_verdict(result));
  report.key_figures(evaluation_figures(result));
  report.table(constraint_list(result.row, result.scenario, result.periods, result.intervals, result.days));
  add_evaluation_details(report, result);
  return report;
}

}  // namespace nstar::core
