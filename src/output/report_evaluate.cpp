// The report of `evaluate`: the main figures, the distributions and every metric.
#include <algorithm>

#include "output/columns.hpp"
#include "output/evaluate.hpp"
#include "output/numbers.hpp"
#include "output/report_distributions.hpp"
#include "output/report_rows.hpp"
#include "output/text.hpp"

namespace nstar {
namespace {

std::vector<KeyFigure> evaluation_figures(const EvaluateResult& result) {
  constexpr std::size_t most_figures = 6;
  std::vector<Metric> metrics{{MetricKind::cost_rate}, {MetricKind::mean_wait}};
  for (const Constraint& constraint : result.scenario.constraints) metrics.push_back(constraint.metric);
  metrics.insert(metrics.end(), {{MetricKind::abandon_probability},
                                 {MetricKind::loss_probability},
                                 {MetricKind::mean_in_system},
                                 {MetricKind::utilization}});
  std::vector<KeyFigure> figures = key_figures_of(result.row, metrics, result.scenario.time_unit);
  figures.resize(std::min(figures.size(), most_figures));
  return figures;
}

/// The exact column is empty, and so left out, unless a solver applies.
Table metrics_beside_exact(const EvaluateResult& result) {
  Table table = metric_list(result.row, result.scenario.time_unit);
  table.columns = {{"Metric"},
                   {result.method == Method::exact ? "Exact" : "Simulated", Table::Align::number},
                   {"Exact", Table::Align::number},
                   {"Unit"},
                   {"Name in a scenario"}};
  for (std::vector<std::string>& cells : table.rows) {
    const auto exact =
        std::ranges::find_if(result.exact, [&](const auto& entry) { return name(entry.first) == cells.back(); });
    cells.insert(cells.begin() + 2,
                 exact == result.exact.end()
                     ? ""
                     : format_estimate(in_shown_unit(exact->second, info(exact->first.kind).dimension)));
  }
  return table;
}

}  // namespace

Report report_of(const EvaluateResult& result) {
  Report report("Performance", result);
  report.lead(evaluation_verdict(result));
  report.key_figures(evaluation_figures(result));
  report.table(constraint_list(result.row, result.scenario));
  add_distributions(report, result.distributions, result.scenario);
  report.heading("Every metric");
  report.table(metrics_beside_exact(result));
  return report;
}

}  // namespace nstar
