// A plan's shifts, its wages and its days, for any format that people read.
#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "output/summary/results.hpp"
#include "output/timeline.hpp"

namespace nstar::core {
namespace {

std::string amount_of_money(double amount) {
  const bool is_whole = std::abs(amount - std::round(amount)) < 0.005;
  if (amount < 1) return format_number(amount, 3);
  return with_commas(fmt::format("{:.{}f}", amount, is_whole ? 0 : 2));
}

/// "13:00, 13:30 and 14:00", or the first few.
std::string intervals_text(std::span<const std::size_t> intervals, const Timeline& timeline) {
  constexpr std::size_t most_named = 6;
  std::vector<std::string> names = mapped(intervals.first(std::min(intervals.size(), most_named)),
                                          [&](std::size_t i) { return timeline.label(timeline.start_of(i)); });
  if (intervals.size() > most_named) names.push_back(fmt::format("{} more", intervals.size() - most_named));
  return fmt::format("the interval{} from {}", intervals.size() > 1 ? "s" : "",
                     listed({names.begin(), names.end()}, "and"));
}

std::vector<std::string> shortfall_sentences(const Plan& plan, const staffing::ChosenShifts& chosen,
                                             const Timeline& timeline) {
  std::vector<std::size_t> capped;
  std::ranges::set_difference(chosen.uncovered, chosen.unreached, std::back_inserter(capped));
  Count most = 0;
  for (const std::size_t i : capped) most = std::max(most, plan.intervals[i].scheduled - chosen.rostered[i]);
  std::string text = chosen.must_fall_short ? "No roster covers the schedule."
                                            : "No roster was found that covers the schedule, though one may exist.";
  if (!chosen.unreached.empty()) {
    text += fmt::format(" No shift can work in {}; add one that does, or allow other starts.",
                        intervals_text(chosen.unreached, timeline));
  }
  if (!capped.empty()) {
    text += fmt::format(" Within the shifts' `max`, the closest is short by {}{} in {}.",
                        capped.size() > 1 ? "up to " : "", most, intervals_text(capped, timeline));
  }
  return {text};
}

std::string service_sentence(const Roster& roster, const Scenario& scenario) {
  const Metric& first = scenario.constraints.front().metric;
  const Estimate* estimate = find_estimate(roster.row.metrics, first);
  if (estimate == nullptr) return "";
  const char* verdict = roster.row.status == Status::feasible     ? "every constraint is met"
                        : roster.row.status == Status::infeasible ? "a constraint is missed"
                                                                  : "not every constraint could be shown to be met";
  return fmt::format("With this roster, the {} is {} over all, and {}.", metric_phrase(first, scenario),
                     format_quantity(*estimate, info(first.kind).dimension, scenario), verdict);
}

}  // namespace

std::string format_money(double amount, const Scenario& scenario) {
  return with_currency(amount_of_money(amount), scenario);
}

std::vector<std::string> roster_sentences(const Plan& plan, const Scenario& scenario) {
  if (!plan.roster) return {};
  const Roster& roster = *plan.roster;
  const staffing::ChosenShifts& chosen = roster.chosen;
  if (!chosen.uncovered.empty()) return shortfall_sentences(plan, chosen, Timeline(scenario));
  Count shifts = 0;
  for (const auto& line : chosen.lines) shifts += line.count;
  const std::string bound = chosen.bound >= chosen.cost
                                ? "No roster that covers the schedule costs less."
                                : fmt::format("A cheaper one may exist, but none below {}, which is {:.2g}% less.",
                                              format_money(std::floor(chosen.bound * 100) / 100, scenario),
                                              100 * (1 - chosen.bound / chosen.cost));
  return {fmt::format("The roster has {}, and costs {}. {}", format_plural(shifts, "shift"),
                      format_money(chosen.cost, scenario), bound),
          fmt::format("It pays for {} {}, of which {} are spare: at work beyond the schedule.",
                      format_server_time(roster.paid_time, scenario), server_time_unit(scenario),
                      format_server_time(roster.spare_time, scenario)),
          service_sentence(roster, scenario)};
}

std::string wage_sentence(const Plan& plan, const Scenario& scenario) {
  if (!plan.wage_bill || plan.roster) return "";
  return fmt::format("The wage bill for those scheduled is {}.",
                     plan.server_time ? format_money(*plan.wage_bill, scenario)
                                      : format_quantity(*plan.wage_bill, Dimension::cost_per_time, scenario));
}

std::string binding_label(const Binding& binding) {
  switch (binding.kind) {
    case Binding::Kind::nothing:
      break;
    case Binding::Kind::limit:
      return label(binding.limit.value().metric) + span_text(*binding.limit);
    case Binding::Kind::carry_over:
      return "Carry-over";
    case Binding::Kind::robust:
      return "A robust variant";
    case Binding::Kind::floor:
      return "The floor";
    case Binding::Kind::load:
      return "The load";
  }
  return "";
}

std::string binding_name(const Binding& binding) {
  constexpr std::array names{"", "", "carry_over", "robust", "min_servers", "load"};
  return binding.limit ? name(binding.limit->metric) : names.at(static_cast<std::size_t>(binding.kind));
}

std::string binding_summary(const Plan& plan) {
  std::map<std::string, Count> counts;
  for (const PlanInterval& interval : plan.intervals) ++counts[binding_label(interval.binding)];
  counts.erase("");
  std::vector<std::pair<std::string, Count>> ranked(counts.begin(), counts.end());
  std::ranges::stable_sort(ranked, std::greater(), &std::pair<std::string, Count>::second);
  std::vector<std::string> parts;
  parts.reserve(ranked.size());
  for (const auto& [cause, count] : ranked) {
    parts.push_back(parts.empty() ? fmt::format("{} binds in {}", cause, format_plural(count, "interval"))
                                  : fmt::format("{} in {}", uncapitalised(cause), count));
  }
  return parts.empty() ? "" : listed({parts.begin(), parts.end()}, "and") + ".";
}

Table roster_table(const Plan& plan, const Scenario& scenario, std::size_t most_lines) {
  if (!plan.roster) return {};
  const Timeline timeline(scenario);
  const Table::Align align = timeline.has_clock() ? Table::Align::text : Table::Align::number;
  Table table{{{"From", align},
               {"To", align},
               {"Shift"},
               number_column("People"),
               number_column("Cost", scenario.money.currency)}};
  const auto& lines = plan.roster->chosen.lines;
  for (const auto& [shift, count] : std::span(lines).first(std::min(lines.size(), most_lines))) {
    const ShiftType& type = scenario.plan.shifts.value().each[shift.type];
    const double start = timeline.start_of(shift.start);
    table.rows.push_back({timeline.label(start), timeline.time_label(start + type.length), type.name,
                          std::to_string(count),
                          amount_of_money(staffing::wage_of(type, scenario) * static_cast<double>(count))});
  }
  if (lines.size() > most_lines) {
    table.note = fmt::format(
        "These are the first {} of {} lines. `--output plan.xlsx`, or `--format csv --table "
        "roster`, lists them all.",
        most_lines, lines.size());
  }
  return table;
}

DayTotals totals_of(const Plan& plan, const Scenario& scenario, IntervalRange range) {
  const auto& profile = std::get<Profile>(scenario.system.arrivals);
  DayTotals totals;
  for (std::size_t i = range.first; i < range.end; ++i) {
    totals.servers += open_time(profile, i) * static_cast<double>(plan.intervals[i].servers);
    totals.scheduled += open_time(profile, i) * static_cast<double>(plan.intervals[i].scheduled);
  }
  if (!plan.wage_bill) return totals;
  totals.wages = plan.roster ? 0 : scenario.system.cost.server * totals.scheduled;
  for (const auto& [shift, count] : plan.roster ? plan.roster->chosen.lines : decltype(plan.roster->chosen.lines){}) {
    if (shift.start < range.first || shift.start >= range.end) continue;
    *totals.wages +=
        staffing::wage_of(scenario.plan.shifts.value().each[shift.type], scenario) * static_cast<double>(count);
  }
  return totals;
}

Table planned_day_table(const Plan& plan, const Scenario& scenario) {
  if (plan.days.size() < 2) return {};
  Table table = day_table(plan.days, scenario);
  const std::string unit = scenario.time_unit == TimeUnit::none ? "" : "h";
  constexpr std::ptrdiff_t after_arrivals = 2;
  table.columns.insert(table.columns.begin() + after_arrivals,
                       {number_column("Servers", unit), number_column("Scheduled", unit),
                        number_column("Wages", scenario.money.currency)});
  for (std::size_t day = 0; day < plan.days.size(); ++day) {
    const DayTotals totals = totals_of(plan, scenario, plan.days[day].intervals);
    table.rows[day].insert(table.rows[day].begin() + after_arrivals,
                           {format_server_time(totals.servers, scenario),
                            scenario.plan.has_shrinkage() ? format_server_time(totals.scheduled, scenario) : "",
                            totals.wages ? amount_of_money(*totals.wages) : ""});
  }
  return table;
}

}  // namespace nstar::core
