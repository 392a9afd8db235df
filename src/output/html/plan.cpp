// The report of `plan`: the servers and what they deliver, beside the steady-state answer.

#include "output/html/parts.hpp"
#include "output/numbers.hpp"
#include "output/summary/results.hpp"
#include "output/timeline.hpp"

namespace nstar::core {
namespace {

std::vector<KeyFigure> plan_key_figures(const Plan& plan, const Scenario& scenario) {
  const PlanInterval& peak = peak_of(plan);
  std::vector<KeyFigure> figures;
  if (plan.server_time) {
    figures = {{"Staffing", format_server_time(plan.server_time->servers, scenario), server_time_unit(scenario)},
               {"Peak", std::to_string(peak.servers), "servers, from " + Timeline(scenario).label(peak.start)}};
  } else {
    figures = {{"Servers", std::to_string(peak.servers)}};
  }
  if (scenario.plan.has_shrinkage()) {
    figures.push_back(
        {"Scheduled",
         plan.server_time ? format_server_time(plan.server_time->scheduled, scenario) : std::to_string(peak.scheduled),
         (plan.server_time ? server_time_unit(scenario) : "servers") + ", with shrinkage"});
  }
  if (plan.wage_bill && plan.server_time) figures.push_back({"Wage bill", format_money(*plan.wage_bill, scenario)});
  const Metric& first = scenario.constraints.front().metric;
  if (const Estimate* estimate = find_estimate(plan.metrics, first)) {
    figures.push_back(key_figure(label(first), *estimate, info(first.kind).dimension, scenario));
  }
  if (plan.headroom) figures.push_back({"Headroom", format_growth(*plan.headroom), "more arrivals"});
  return figures;
}

void add_roster_parts(Report& report, const Plan& plan, const Roster& roster, const Scenario& scenario) {
  constexpr std::size_t most_unfolded = 30;
  NamedIntervals need{"Scheduled", planned_rows(plan)};
  NamedIntervals cover{"Rostered", need.intervals};
  for (std::size_t i = 0; i < plan.intervals.size(); ++i) {
    need.intervals[i].servers = plan.intervals[i].scheduled;
    cover.intervals[i].servers = roster.chosen.rostered[i];
  }
  report.heading("The roster").figure(draw(cover_chart(need, cover, scenario)));
  const Table shifts = roster_table(plan, scenario, Report::most_table_rows);
  shifts.rows.size() > most_unfolded ? report.folded("Every shift", shifts) : report.table(shifts);
}

void add_planned_day(Report& report, const Plan& plan, const Scenario& scenario) {
  std::vector<NamedIntervals> schedules{{"Planned", planned_rows(plan)}};
  if (plan.roster) {
    add_roster_parts(report, plan, *plan.roster, scenario);
    if (!plan.roster->intervals.empty())
      schedules.push_back({"With the roster, after shrinkage", plan.roster->intervals});
  } else if (auto steady = steady_rows(plan); !steady.empty() && plan.carries_over) {
    schedules.push_back({"Steady-state answer", std::move(steady)});
  }
  report.heading(plan.days.size() > 1 ? "Over the days" : "Over the day");
  add_interval_charts(report, schedules, scenario);
  report.heading("By day").table(planned_day_table(plan, scenario));
  report.heading("The schedule").paragraph(binding_summary(plan));
  report.table(schedule_table(plan, scenario, Report::most_table_rows, true));
  report.heading("All intervals together").table(overall_table(plan, scenario));
}

void add_planned_count(Report& report, const Plan& plan, const Scenario& scenario) {
  report.heading("Constraints").table(constraint_list(plan.intervals.front().row, scenario, plan.periods));
  report.heading("One server fewer, and one more").table(neighbour_table(plan, scenario));
  for (const Metric& metric : staffing_metrics(scenario)) {
    Series counts{"", Series::Mark::dots};
    Series chosen{"Planned", Series::Mark::ring};
    for (const Row& row : rows_around(plan)) {
      const auto shown = shown_estimate(row.metrics, metric, scenario);
      if (!shown) continue;
      counts.points.push_back({row.settings.front().value, *shown});
      if (row.settings == plan.intervals.front().row.settings) chosen.points = {counts.points.back()};
    }
    if (counts.points.empty()) continue;
    Chart chart = metric_chart(scenario, metric, field_axis(scenario, "servers"));
    chart.series = {counts, chosen};
    report.figure(draw(chart));
  }
}

void add_planned_variants(Report& report, const PlanResult& result) {
  report.heading("Variants").table(planned_variant_table(result));
  std::vector<NamedIntervals> schedules;
  for (const ScenarioPlan& one : all_plans(result)) {
    if (!shares_timeline(result.scenario, one.scenario) || one.plan.status == Status::infeasible) continue;
    schedules.push_back({one.name, planned_rows(one.plan)});
  }
  if (schedules.size() < 2 || result.plan.status == Status::infeasible) return;
  Chart chart = staffing_chart(schedules, result.scenario);
  chart.title = "Servers under each variant";
  chart.series.front().name = "Baseline demand";
  chart.note.clear();
  report.figure(draw(chart));
}

}  // namespace

Report report_of(const PlanResult& result) {
  const Plan& plan = result.plan;
  Report report("Staffing plan", result);
  const std::vector<std::string> sentences = plan_sentences(plan, result.scenario);
  report.lead(sentences.front());
  if (plan.has_answer()) report.key_figures(plan_key_figures(plan, result.scenario));
  if (sentences.size() > 1) report.paragraph(joined(std::span(sentences).subspan(1), " "));
  report.verdict({}, risk_sentences(plan, result.scenario), {});
  if (plan.server_time) {
    add_planned_day(report, plan, result.scenario);
  } else {
    add_planned_count(report, plan, result.scenario);
  }
  add_periods(report.heading("By " + Units(result.scenario).period), plan.periods, result.scenario);
  add_planned_variants(report, result);
  return report;
}

}  // namespace nstar::core
