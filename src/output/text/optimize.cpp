// The result of `optimize` on one screen.
#include <ostream>

#include "output/optimize.hpp"
#include "output/text/optimize_summary.hpp"
#include "output/text/text.hpp"

namespace nstar::core {
namespace {

/// What the cost is made of, and what customers get for it.
Row headline_figures(Row row) {
  std::erase_if(row.metrics, [](const auto& entry) {
    const MetricKind kind = entry.first.kind;
    return info(kind).dimension != Dimension::cost_per_time && kind != MetricKind::mean_in_system &&
           kind != MetricKind::mean_wait && kind != MetricKind::loss_probability &&
           kind != MetricKind::abandon_probability;
  });
  return row;
}

}  // namespace

void write_text(std::ostream& out, const OptimizeResult& result) {
  write_title(out, result.scenario);
  write_paragraph(out, recommendation(result));
  for (const std::string& sentence : cost_sentences(result)) write_paragraph(out, sentence);
  if (const std::optional<Row>& chosen = result.best ? result.best : result.closest) {
    write_section(out, "Constraints", constraint_list(*chosen, result.scenario));
    Table figures = metric_list(headline_figures(*chosen), result.scenario.time_unit);
    figures.columns.pop_back();
    write_section(out, "At this setting", figures);
  }
  write_section(out, "Runners-up", runners_up(result));
  out << '\n';
  for (const std::string& sentence : search_sentences(result)) write_paragraph(out, sentence);
  write_footer(out, result);
}

}  // namespace nstar::core
