#include "output/text/results.hpp"

#include <ostream>

#include "model/load.hpp"
#include "output/numbers.hpp"
#include "output/summary/compare.hpp"
#include "output/summary/intervals.hpp"
#include "output/summary/optimize.hpp"
#include "output/summary/plan.hpp"
#include "output/summary/rows.hpp"
#include "output/summary/transient.hpp"
#include "output/text/terminal.hpp"

namespace nstar::core {
namespace {

std::string stability_verdict(const CheckResult& result) {
  if (result.fewest_stable_servers) {
    return "The scenario is valid. It is stable with " + std::to_string(*result.fewest_stable_servers) +
           " servers or more; `nstar plan` finds how many it needs.";
  }
  if (is_finite_run(result.scenario.system)) return "The scenario is valid. Its arrivals end, so any load is stable.";
  if (result.load < 1) return "The scenario is valid and stable.";
  return "The scenario is valid, and stable only because some customers leave unserved.";
}

void write_on_terminal(std::ostream& out, const CheckResult& result) {
  const TimeUnit time_unit = result.scenario.time_unit;
  write_title(out, result.scenario);
  out << stability_verdict(result) << "\n\n";
  write_table(out, {{{""}, {"", Table::Align::number}, {""}},
                    {{"Arrival rate", format_number(result.arrival_rate, 4), unit(Dimension::rate, time_unit)},
                     {"Mean service", format_number(result.mean_service, 4), unit(Dimension::time, time_unit)},
                     {"Servers", format_number(mean_servers(result.scenario.system), 4)},
                     {"Load", format_number(result.load, 4)}}});
  write_warnings(out, result);
}

void write_on_terminal(std::ostream& out, const CompareResult& result) {
  write_title(out, result.scenario);
  for (const std::string& sentence : comparison_sentences(result)) write_paragraph(out, sentence);
  out << '\n';
  write_table(out, variant_overview(result));
  const std::vector<Metric> metrics = main_metrics_shown(result);
  for (const ComparedVariant& compared : std::span(result.variants).subspan(1)) {
    write_section(out, compared.variant.name, difference_table(result, compared, metrics));
  }
  for (const ComparedVariant& compared : result.variants) {
    write_section(out, compared.variant.name + ", by interval",
                  interval_table(compared.intervals, *compared.variant.scenario));
  }
  write_footer(out, result);
}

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

void write_on_terminal(std::ostream& out, const OptimizeResult& result) {
  write_title(out, result.scenario);
  write_paragraph(out, recommendation(result));
  for (const std::string& sentence : cost_sentences(result)) write_paragraph(out, sentence);
  if (const std::optional<Row>& chosen = answer_of(result)) {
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

void write_on_terminal(std::ostream& out, const PlanResult& result) {
  const Scenario& scenario = result.scenario;
  const Plan& plan = result.plan;
  write_title(out, scenario);
  for (const std::string& sentence : plan_sentences(plan, scenario)) write_paragraph(out, sentence);
  if (plan.server_time) {
    write_section(out, "Schedule", schedule_table(plan, scenario));
    write_section(out, "All intervals together", overall_table(plan, scenario));
  } else {
    write_section(out, "Constraints", constraint_list(plan.intervals.front().row, scenario));
    write_section(out, "One server fewer, and one more", neighbour_table(plan, scenario));
  }
  write_section(out, "Variants", planned_variant_table(result));
  write_footer(out, result);
}

void write_on_terminal(std::ostream& out, const SweepResult& result) {
  write_title(out, result.scenario);
  write_table(out, sweep_table(result.rows, result.scenario));
  write_footer(out, result);
}

void write_on_terminal(std::ostream& out, const TransientResult& result) {
  const Scenario& scenario = result.scenario;
  const Count initial = scenario.transient ? scenario.transient->initial : 0;
  write_title(out, scenario);
  out << "Starting with " << format_plural(initial, "customer") << " at time 0:\n\n";
  write_table(out, time_table(result));
  out << "\nThe whole distribution at each time is in --format json.\n";
  write_footer(out, result);
}

}  // namespace

void write_text(std::ostream& out, const AnyResult& result) {
  std::visit([&](const auto& each) { write_on_terminal(out, each); }, result);
}

}  // namespace nstar::core
