// Each result on a terminal.
#include <algorithm>
#include <cmath>
#include <ostream>
#include <set>

#include <fmt/format.h>

#include "input/error.hpp"
#include "model/load.hpp"
#include "model/periods.hpp"
#include "output/numbers.hpp"
#include "output/summary/caution.hpp"
#include "output/summary/data.hpp"
#include "output/summary/models.hpp"
#include "output/summary/results.hpp"
#include "output/text/distributions.hpp"
#include "output/text/terminal.hpp"

namespace nstar::core {
namespace {

/// A day in quarters of an hour.
constexpr std::size_t most_interval_lines = 100;
constexpr std::size_t most_period_lines = 31;

void write_intervals(std::ostream& out, std::string_view caption, std::span<const IntervalRow> intervals,
                     const Scenario& scenario) {
  write_section(out, caption, shortened(interval_table(intervals, scenario), intervals, scenario, most_interval_lines));
}

void write_periods(std::ostream& out, std::span<const PeriodRow> periods, const Scenario& scenario) {
  write_section(out, "By " + Units(scenario).period, period_table(periods, scenario, most_period_lines));
}

std::string stability_verdict(const CheckResult& result) {
  if (result.fewest_stable_servers) {
    return "The scenario is valid. It is stable with " + std::to_string(*result.fewest_stable_servers) +
           " servers or more; `nstar plan` finds how many it needs.";
  }
  if (arrivals_end(result.scenario.system)) return "The scenario is valid. Its arrivals end, so any load is stable.";
  if (has_unknown_limit(result.scenario.system))
    return "The scenario is valid. Its load does not say whether it is stable; `nstar evaluate` finds out.";
  if (result.load < 1 && has_autoscaler(result.scenario.system)) {
    return "The scenario is valid, and its most replicas can keep up with the load.";
  }
  if (result.load < 1) return "The scenario is valid and stable.";
  return "The scenario is valid, and stable only because some customers leave unserved.";
}

void write_on_terminal(std::ostream& out, const CheckResult& result) {
  const TimeUnit time_unit = result.scenario.time_unit;
  out << stability_verdict(result) << "\n\n";
  write_table(out, {{{""}, number_column(""), {""}},
                    {{"Arrival rate", format_number(result.arrival_rate, 4), unit(Dimension::rate, time_unit)},
                     {"Mean service", format_number(result.mean_service, 4), unit(Dimension::time, time_unit)},
                     {servers_heading(result.scenario.system), format_number(mean_servers(result.scenario.system), 4)},
                     {"Load", format_number(result.load, 4)}}});
  write_list(out, "The system", system_sentences(result.scenario));
  write_warnings(out, result);
}

Table busy_by_type(const BusyByState& by_state) {
  Table table{{number_column("Type"), number_column("Mean"), number_column("SD")}};
  for (std::size_t type = 0; type < by_state.mean_busy.size(); ++type) {
    const bool is_exact = by_state.mean_busy_error.empty();
    const double mean = by_state.mean_busy[type];
    const double mean_error = is_exact ? 0 : by_state.mean_busy_error[type];
    const auto sd = [&](double side) {
      const double error = is_exact ? 0 : by_state.covariance_error[type][type];
      return std::sqrt(std::max(by_state.covariance.at(type).at(type) + side * error, 0.0));
    };
    table.rows.push_back({std::to_string(type), format_estimate({mean, mean - mean_error, mean + mean_error}),
                          format_estimate({sd(0), sd(-1), sd(1)})});
  }
  return table;
}

void write_on_terminal(std::ostream& out, const EvaluateResult& result) {
  write_paragraph(out, evaluation_verdict(result));
  if (const std::string missed = missed_intervals(result.intervals); !missed.empty()) write_paragraph(out, missed);
  for (const std::string& sentence : period_sentences(result.periods, result.scenario)) write_paragraph(out, sentence);
  write_list(out, "The system", system_sentences(result.scenario));
  write_section(out, "Constraints",
                constraint_list(result.row, result.scenario, result.periods, result.intervals, result.days));
  write_section(out, "Metrics", metric_list(without_classes(result.row), result.scenario));
  write_section(out, "By class", class_table(result.row, result.scenario));
  write_periods(out, result.periods, result.scenario);
  write_section(out, "By day", day_table(result.days, result.scenario));
  write_intervals(out, "By interval", result.intervals, result.scenario);
  write_count_distributions(out, result.distributions);
  if (const auto& by_state = result.distributions.by_state) {
    write_section(out, busy_heading(result.scenario.system) + ", by type of customer", busy_by_type(*by_state));
    if (by_state->gaussian && by_state->gaussian->distance) {
      out << "  Kolmogorov distance to the Gaussian limit: " << format_estimate(*by_state->gaussian->distance) << '\n';
    }
  }
  write_footer(out, result);
  if (!result.exact.empty()) out << "An exact solver applies to this system: add --method exact.\n";
}

void write_on_terminal(std::ostream& out, const CompareResult& result) {
  for (const std::string& sentence : comparison_sentences(result)) write_paragraph(out, sentence);
  out << '\n';
  write_table(out, variant_overview(result));
  write_list(out, "The systems, where they differ from the first", compared_systems(result));
  write_section(out, "Tuned settings", tuned_settings(result));
  write_section(out, "The worst " + Units(result.scenario).period, worst_periods(result));
  const std::vector<Metric> metrics = main_metrics_shown(result);
  for (const ComparedVariant& compared : std::span(result.variants).subspan(1)) {
    write_section(out, compared.variant.name, difference_table(result, compared, metrics));
  }
  for (const ComparedVariant& compared : result.variants) {
    write_intervals(out, compared.variant.name + ", by interval", compared.intervals, shown_scenario(result, compared));
  }
  for (std::size_t i = 0; i < result.distributions.size(); ++i)
    write_count_distributions(out, result.distributions[i], result.variants[i].variant.name);
  write_footer(out, result);
}

/// What the cost is made of, and what customers get for it.
Row headline_figures(Row row) {
  using enum MetricKind;
  const std::set kinds{mean_in_system, mean_wait, loss_probability, abandon_probability};
  std::erase_if(row.metrics,
                [&](const auto& entry) { return !is_cost(entry.first) && !kinds.contains(entry.first.kind); });
  return row;
}

void write_on_terminal(std::ostream& out, const OptimizeResult& result) {
  write_paragraph(out, recommendation(result));
  for (const std::string& sentence : cost_sentences(result)) write_paragraph(out, sentence);
  if (const std::optional<Row>& chosen = result.answer()) {
    write_section(out, "Constraints", constraint_list(*chosen, result.scenario, result.answer_periods));
    write_list(out, "Risk", risk_sentences(result));
    if (has_change(result)) {
      write_section(out, "Before and after", change_table(result));
    } else {
      Table figures = metric_list(headline_figures(*chosen), result.scenario);
      figures.columns.pop_back();
      write_section(out, "At this setting", figures);
    }
  }
  write_section(out, "Runners-up", runners_up(result));
  out << '\n';
  for (const std::string& sentence : search_sentences(result)) write_paragraph(out, sentence);
  write_footer(out, result);
}

void write_on_terminal(std::ostream& out, const PlanResult& result) {
  const Scenario& scenario = result.scenario;
  const Plan& plan = result.plan;
  for (const std::string& sentence : plan_sentences(plan, scenario)) write_paragraph(out, sentence);
  write_list(out, "Risk", risk_sentences(plan, scenario));
  if (plan.server_time) {
    write_section(out, "Roster", roster_table(plan, scenario, most_interval_lines));
    write_section(out, "By day", planned_day_table(plan, scenario));
    write_section(out, "Schedule", schedule_table(plan, scenario, most_interval_lines));
    write_section(out, "All intervals together", overall_table(plan, scenario));
  } else {
    write_section(out, "Constraints", constraint_list(plan.intervals.front().row, scenario, plan.periods));
    write_section(out, "One server fewer, and one more", neighbour_table(plan, scenario));
  }
  write_periods(out, plan.periods, scenario);
  write_section(out, "Variants", planned_variant_table(result));
  write_footer(out, result);
}

void write_on_terminal(std::ostream& out, const SweepResult& result) {
  const Table table = sweep_table(result);
  write_table(out, table);
  if (!table.note.empty()) write_paragraph(out, table.note, "  ");
  for (std::size_t i = 0; i < result.distributions.size(); ++i)
    write_count_distributions(out, result.distributions[i], format_settings(result.rows[i].settings));
  write_footer(out, result);
}

void write_on_terminal(std::ostream& out, const TransientResult& result) {
  const Count initial = result.scenario.transient ? result.scenario.transient->initial : 0;
  out << "Starting with " << format_plural(initial, "customer") << " at time 0:\n\n";
  write_table(out, time_table(result));
  out << "\nThe whole distribution at each time is in --format json.\n";
  write_footer(out, result);
}

}  // namespace

void write_text(std::ostream& out, const AnyResult& result) {
  const auto with_title = [&](const auto& each) {
    if (!each.scenario.name.empty()) out << printable(each.scenario.name) << "\n\n";
    if (const std::string caution = caution_of(each); !caution.empty()) {
      write_paragraph(out, caution);
      out << '\n';
    }
    if (const std::string read = data_sentence(data_read(result)); !read.empty()) out << printable(read) << "\n\n";
    write_on_terminal(out, each);
  };
  std::visit(Overloaded{with_title, [&](const FitResult& fit) { write_fitted_scenario(out, fit); }}, result);
}

}  // namespace nstar::core
