// The result of `plan`, for any format that people read.
#include <algorithm>
#include <cmath>
#include <functional>

#include <fmt/format.h>

#include "input/numbers.hpp"
#include "model/periods.hpp"
#include "output/numbers.hpp"
#include "output/summary/results.hpp"
#include "output/timeline.hpp"

namespace nstar::core {
namespace {

std::string servers_text(Count servers) { return format_plural(servers, "server"); }

std::string shrinkage_text(const Scenario& scenario) {
  if (scenario.plan.shrinkage.varies()) return "shrinkage";
  return format_quantity(scenario.plan.shrinkage.common, Dimension::share, scenario.time_unit) + " shrinkage";
}

std::string binding_limits(const Plan& plan, const Scenario& scenario) {
  const auto limit = [&](const Constraint& constraint) {
    return uncapitalised(constraint_label(constraint, scenario));
  };
  return joined(mapped(plan.binding, limit), "; ");
}

std::string binding_sentence(const Plan& plan, const Scenario& scenario) {
  const Count fewer = plan.intervals.front().servers - 1;
  if (fewer == 0 || plan.neighbours.empty()) return "";
  if (fewer < scenario.plan.min_servers) return "plan.min_servers allows no fewer.";
  const Status status = plan.neighbours.front().status;
  if (status == Status::unstable) return fmt::format("With {} the queue would grow without bound.", fewer);
  if (status == Status::invalid) return fmt::format("The policy cannot run with {}.", fewer);
  const char* verb = status == Status::undecided ? "could not be shown to meet" : "would miss";
  if (!plan.binding.empty())
    return fmt::format("{} {}: {}.", servers_text(fewer), verb, binding_limits(plan, scenario));
  if (scenario.robust.empty() || status == Status::feasible) return "";
  return fmt::format("{} {} a constraint under `robust`.", servers_text(fewer), verb);
}

std::vector<std::string> steady_sentences(const Plan& plan, const Scenario& scenario) {
  const PlanInterval& only = plan.intervals.front();
  if (plan.status == Status::infeasible) {
    return {
        fmt::format("No number of servers meets every constraint. The closest of those tried is {}.", only.servers)};
  }
  if (!only.servers_steady) {
    return {
        fmt::format("The runs cannot tell whether any number of servers meets every constraint. The closest of "
                    "those tried is {}.",
                    only.servers)};
  }
  std::string answer =
      periods_of(scenario.system) != nullptr
          ? fmt::format("{} {} expected to meet every constraint {} like these.", servers_text(only.servers),
                        only.servers == 1 ? "is" : "are", in_periods_text("", scenario))
          : fmt::format("{} meet{} every constraint.", servers_text(only.servers), only.servers == 1 ? "s" : "");
  if (scenario.plan.has_shrinkage())
    answer += fmt::format(" With {}, schedule {}.", shrinkage_text(scenario), only.scheduled);
  if (plan.status != Status::feasible) return {answer, "The search was stopped, so fewer may do."};
  return {answer, wage_sentence(plan, scenario), binding_sentence(plan, scenario)};
}

std::string steady_state_sentence(const Plan& plan, const Scenario& scenario) {
  const std::vector<IntervalRow> steady = steady_rows(plan);
  if (steady.empty()) return "";
  const auto is_for_span = [](const Constraint& one) { return one.over && one.over != Constraint::Over::interval; };
  if (std::ranges::any_of(scenario.constraints, is_for_span)) {
    return fmt::format("Staffing each interval to meet every limit alone would take {} {}.",
                       format_server_time(plan.server_time->steady, scenario), server_time_unit(scenario));
  }
  if (!plan.carries_over) return "";
  if (std::ranges::equal(steady, plan.intervals, {}, &IntervalRow::servers, &IntervalRow::servers)) {
    return "Staffing each interval as if it were in steady state gives the same schedule.";
  }
  const auto missed =
      std::ranges::count_if(steady, [](const IntervalRow& row) { return row.row.status == Status::infeasible; });
  return fmt::format(
      "Staffing each interval as if it were in steady state would take {} {}{}.",
      format_server_time(plan.server_time->steady, scenario), server_time_unit(scenario),
      missed > 0 ? fmt::format(", and miss a constraint in {} of the {} intervals", missed, count_open(steady)) : "");
}

std::string close_call_sentence(const Plan& plan, const Timeline& timeline) {
  constexpr std::size_t most_named = 4;
  if (plan.close_calls.empty()) return "";
  const auto times = mapped(plan.close_calls, [&](std::size_t i) { return timeline.label(plan.intervals[i].start); });
  return fmt::format("One server fewer was too close to call in {}, and the server was kept.",
                     times.size() > most_named
                         ? fmt::format("{} intervals", times.size())
                         : fmt::format("the interval{} from {}", times.size() > 1 ? "s" : "", joined(times, ", ")));
}

std::vector<std::string> day_sentences(const Plan& plan, const Scenario& scenario) {
  // A roster comes only after a schedule that meets the constraints, though it may itself fail.
  if (plan.status == Status::infeasible && !plan.roster) {
    return {"No schedule meets every constraint in every interval. The last one tried is shown.",
            plan.binding.empty() ? "" : fmt::format("It misses: {}.", binding_limits(plan, scenario))};
  }
  if (!plan.is_found) {
    return {"The runs cannot tell whether any schedule meets every constraint. The last one tried is shown."};
  }
  const Timeline timeline(scenario);
  const PlanInterval& peak = peak_of(plan);
  std::string answer = fmt::format("The {}schedule takes {} {}, with a peak of {} from {}.",
                                   plan.status == Status::undecided ? "unproven " : "",
                                   format_server_time(plan.server_time->servers, scenario), server_time_unit(scenario),
                                   servers_text(peak.servers), timeline.label(peak.start));
  if (scenario.plan.has_shrinkage()) {
    answer += fmt::format(" With {}, schedule {} {}, and {} at the peak.", shrinkage_text(scenario),
                          format_server_time(plan.server_time->scheduled, scenario), server_time_unit(scenario),
                          std::ranges::max(plan.intervals, {}, &PlanInterval::scheduled).scheduled);
  }
  std::vector<std::string> sentences = roster_sentences(plan, scenario);
  sentences.insert(sentences.begin() + (sentences.empty() ? 0 : 1), answer);
  sentences.insert(sentences.end(), {wage_sentence(plan, scenario), steady_state_sentence(plan, scenario),
                                     close_call_sentence(plan, timeline)});
  return sentences;
}

/// With two decimals, so that quarter hours show in full; from 1000, with one.
std::string format_amount(double amount) {
  const int whole_digits = amount >= 1 ? static_cast<int>(std::log10(amount)) + 1 : 1;
  return format_number(amount, whole_digits + (amount >= 1000 ? 1 : 2));
}

/// Server time for a profile, and servers for steady load.
double staffing_size(const ScenarioPlan& one) {
  return one.plan.server_time ? in_server_time_unit(one.plan.server_time->servers, one.scenario)
                              : static_cast<double>(one.plan.intervals.front().servers);
}

std::string staffing_change(const ScenarioPlan& variant, const ScenarioPlan& baseline) {
  const bool is_alike = variant.plan.server_time.has_value() == baseline.plan.server_time.has_value();
  if (!is_alike || baseline.plan.status == Status::infeasible || &variant == &baseline) return "";
  const double change = staffing_size(variant) - staffing_size(baseline);
  if (std::abs(change) <= 1e-12 * staffing_size(baseline)) return "none";
  return fmt::format("{}{} ({:+.1f}%)", change > 0 ? '+' : '-', format_amount(std::abs(change)),
                     100 * change / staffing_size(baseline));
}

}  // namespace

std::vector<ScenarioPlan> all_plans(const PlanResult& result) {
  std::vector<ScenarioPlan> plans{{"Baseline", result.scenario, result.plan}};
  for (std::size_t i = 0; i < result.variants.size(); ++i) {
    plans.push_back({result.variants[i].name, *result.scenario.variants[i].scenario, result.variants[i]});
  }
  return plans;
}

std::vector<std::string> plan_sentences(const Plan& plan, const Scenario& scenario) {
  std::vector<std::string> sentences =
      plan.server_time ? day_sentences(plan, scenario) : steady_sentences(plan, scenario);
  if (plan.headroom) {
    sentences.push_back(
        fmt::format("Arrivals can grow by {} before a constraint breaks.", format_growth(*plan.headroom)));
  }
  sentences.push_back(joined(slot_sentences(scenario), " "));
  std::erase(sentences, "");
  return sentences;
}

std::string server_time_unit(const Scenario& scenario) {
  return scenario.time_unit == TimeUnit::none ? "units of server time" : "server-hours";
}

double in_server_time_unit(double time, const Scenario& scenario) {
  return scenario.time_unit == TimeUnit::none
             ? time
             : time * input::milliseconds_in(scenario.time_unit) / input::milliseconds_in(TimeUnit::h);
}

std::string format_server_time(double time, const Scenario& scenario) {
  return format_amount(in_server_time_unit(time, scenario));
}

const PlanInterval& peak_of(const Plan& plan) {
  expects(!plan.intervals.empty(), "a plan with an interval");
  return *std::ranges::max_element(plan.intervals, {}, &PlanInterval::servers);
}

std::string format_growth(double factor) { return fmt::format("{:.1f}%", 100 * (factor - 1)); }

std::vector<IntervalRow> planned_rows(const Plan& plan) { return {plan.intervals.begin(), plan.intervals.end()}; }

std::vector<IntervalRow> steady_rows(const Plan& plan) {
  std::vector<IntervalRow> rows;
  for (const PlanInterval& interval : plan.intervals) {
    if (!interval.servers_steady || !interval.with_steady_servers) return {};
    rows.push_back({interval.start, interval.arrival_rate, *interval.servers_steady, *interval.with_steady_servers,
                    interval.is_closed});
  }
  return rows;
}

Table schedule_table(const Plan& plan, const Scenario& scenario, std::size_t most_lines, bool with_bindings) {
  constexpr std::ptrdiff_t servers_column = 2;
  const std::vector<IntervalRow> rows = planned_rows(plan);
  const std::vector<std::size_t> listed = listed_intervals(rows);
  Table table = interval_table(rows, scenario);
  const auto add_column = [&](std::ptrdiff_t place, const Table::Heading& heading, auto count_of) {
    table.columns.insert(table.columns.begin() + place, heading);
    for (std::size_t i = 0; i < listed.size(); ++i) {
      const std::optional<Count> count = count_of(plan.intervals[listed[i]]);
      table.rows[i].insert(table.rows[i].begin() + place, count ? std::to_string(*count) : "none");
    }
  };
  if (with_bindings) {
    table.columns.push_back({"What binds"});
    for (std::size_t i = 0; i < listed.size(); ++i) {
      table.rows[i].resize(table.columns.size());
      table.rows[i].back() = binding_label(plan.intervals[listed[i]].binding);
    }
  }
  if (const auto& roster = plan.roster) {
    add_column(servers_column + 1, number_column("Rostered"), [&](const PlanInterval& interval) {
      return roster->chosen.rostered[static_cast<std::size_t>(&interval - plan.intervals.data())];
    });
  }
  if (scenario.plan.has_shrinkage()) {
    add_column(servers_column + 1, number_column("Scheduled"), std::mem_fn(&PlanInterval::scheduled));
  }
  if (plan.carries_over)
    add_column(servers_column, number_column("Steady"), std::mem_fn(&PlanInterval::servers_steady));
  // The rota is the answer, so a day of it stays whole, however fine its steps.
  constexpr double most_hours = 36;
  const double span = Timeline(scenario).profile().interval * static_cast<double>(rows.size());
  if (scenario.time_unit != TimeUnit::none && in_server_time_unit(span, scenario) <= most_hours) return table;
  return shortened(std::move(table), rows, scenario, most_lines);
}

Table overall_table(const Plan& plan, const Scenario& scenario) {
  const std::vector<Metric> shown = staffing_metrics(scenario);
  Row row{{}, plan.status, plan.metrics};
  std::erase_if(row.metrics, [&](const auto& entry) { return std::ranges::count(shown, entry.first) == 0; });
  return metric_list(row, scenario);
}

std::vector<Row> rows_around(const Plan& plan) {
  if (plan.neighbours.empty()) return {};
  std::vector<Row> rows = plan.neighbours;
  rows.insert(rows.end() - 1, plan.intervals.front().row);
  return rows;
}

Table neighbour_table(const Plan& plan, const Scenario& scenario) {
  Table table = row_table(rows_around(plan), staffing_metrics(scenario), scenario, true);
  if (!table.rows.empty()) table.columns.front().title = "Servers";
  table.note = robust_status_note(scenario);
  return table;
}

Table planned_variant_table(const PlanResult& result) {
  if (result.variants.empty()) return {};
  const std::vector<ScenarioPlan> plans = all_plans(result);
  const bool is_day = result.plan.server_time.has_value();
  const bool has_shrinkage =
      std::ranges::any_of(plans, [](const ScenarioPlan& one) { return one.scenario.plan.has_shrinkage(); });
  const std::string time_unit = result.scenario.time_unit == TimeUnit::none ? "" : "server-hours";
  Table table{
      {{"Variant"}, number_column(is_day ? "Peak" : "Servers"), number_column("Server time", time_unit), {"Change"}}};
  if (has_shrinkage) table.columns.push_back(number_column("Scheduled", is_day ? time_unit : ""));
  table.columns.push_back(number_column("Wage bill"));
  table.columns.push_back(number_column("Headroom"));
  const bool is_robust = !result.scenario.robust.empty();
  if (is_robust)
    table.note = "The baseline also holds under its robust variants. Each variant is staffed for itself alone.";
  for (const ScenarioPlan& one : plans) {
    const auto& time = one.plan.server_time;
    if (one.plan.status == Status::infeasible) {
      const bool is_uncovered = one.plan.is_found && !one.plan.has_answer();
      table.rows.push_back(
          {one.name, "", "", is_uncovered ? "no roster covers it" : "no staffing meets the constraints"});
      continue;
    }
    std::vector<std::string> cells{one.name, std::to_string(peak_of(one.plan).servers),
                                   time ? format_server_time(time->servers, one.scenario) : "",
                                   is_robust ? "" : staffing_change(one, plans.front())};
    if (one.plan.status == Status::undecided) cells.front() += " (unproven)";
    if (has_shrinkage) {
      cells.push_back(time ? format_server_time(time->scheduled, one.scenario)
                           : std::to_string(peak_of(one.plan).scheduled));
    }
    cells.push_back(time && one.plan.wage_bill ? format_money(*one.plan.wage_bill, one.scenario) : "");
    cells.push_back(one.plan.headroom ? format_growth(*one.plan.headroom) : "");
    table.rows.push_back(std::move(cells));
  }
  return table;
}

}  // namespace nstar::core
