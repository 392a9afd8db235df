#include "output/data/tables.hpp"

#include <array>

#include "model/periods.hpp"
#include "output/data/csv.hpp"
#include "output/data/table_layouts.hpp"
#include "output/summary/distributions.hpp"

namespace nstar::core {
namespace csv {
namespace {

using Tables = std::vector<NamedTable>;

/// Adds the tables that any of the subjects has lines for.
void add_tables(Tables& tables, Subjects all) {
  const auto subjects = std::make_shared<const Subjects>(std::move(all));
  const auto add = [&](std::string_view name, auto has_lines, auto write, auto... more) {
    if (std::ranges::none_of(subjects->each, has_lines)) return;
    tables.push_back({name, [=](const Lines& out) { write(out, *subjects, more...); }});
  };
  add(
      "metrics", [](const Subject& one) { return !one.metrics->empty(); }, write_metrics);
  add(
      "intervals", [](const Subject& one) { return !one.intervals.empty(); }, write_intervals);
  add(
      "days", [](const Subject& one) { return !one.days.empty(); }, write_days);
  add(
      "roster", [](const Subject& one) { return !one.shifts.empty(); }, write_roster);
  add(
      "periods", [](const Subject& one) { return !one.periods.empty(); }, write_periods);
  if (subjects->each.empty() || subjects->each.front().distributions == nullptr) return;

  const auto add_counts = [&](std::string_view name, CountsOf counts) {
    add(
        name, [&](const Subject& one) { return !(one.distributions->*counts).empty(); }, write_counts, counts);
  };
  add_counts("in_system", &Distributions::in_system);
  add_counts("at_arrival", &Distributions::at_arrival);
  add(
      "station_by_orbit", [](const Subject& one) { return !one.distributions->station_by_orbit.empty(); },
      write_station_by_orbit);
  const auto add_times = [&](std::string_view name, auto write, TimesOf times) {
    add(
        name, [&](const Subject& one) { return (one.distributions->*times).has_value(); }, write, times);
  };
  for (const TimeKind& kind : time_kinds) add_times(kind.name, write_times, kind.histogram);
  for (const TimeKind& kind : time_kinds) add_times(kind.cumulative_table, write_cumulative_times, kind.histogram);
}

/// The list is empty, or has one for each subject.
void give_distributions(Subjects& subjects, const std::vector<Distributions>& distributions) {
  for (std::size_t i = 0; i < distributions.size(); ++i) subjects.each.at(i).distributions = &distributions[i];
}

void add_what_ifs(Tables& tables, const std::vector<WhatIf>& what_ifs) {
  if (!what_ifs.empty()) tables.push_back({"robust", [&](const Lines& out) { write_what_ifs(out, what_ifs); }});
}

/// The name of the table that write_csv gives. That of `evaluate` joins two others, and has none.
constexpr std::array<std::pair<std::string_view, std::string_view>, 5> usual_tables{{{"optimize", "candidates"},
                                                                                     {"compare", "variants"},
                                                                                     {"sweep", "rows"},
                                                                                     {"plan", "intervals"},
                                                                                     {"transient", "times"}}};

Words usual_table(std::string_view command) {
  for (const auto& [owner, name] : usual_tables) {
    if (owner == command) return {name};
  }
  return {};
}

Tables usual_table(std::string_view command, const AnyResult& any) {
  return {{usual_table(command).at(0), [&any](const Lines& out) { write_usual_table(out, any); }}};
}

Tables own_tables(const CheckResult& /*result*/, const AnyResult& /*any*/) { return {}; }
Tables own_tables(const FitResult& /*result*/, const AnyResult& /*any*/) { return {}; }

Tables own_tables(const EvaluateResult& result, const AnyResult& /*any*/) {
  Tables tables;
  const Subject whole{
      {},      &result.scenario, &result.row.metrics, result.intervals, result.periods, &result.distributions,
      nullptr, result.days};
  add_tables(tables, {{}, {whole}});
  if (const auto& by_state = result.distributions.by_state) {
    tables.push_back({"by_state", [&states = *by_state](const Lines& out) { write_by_state(out, states); }});
  }
  return tables;
}

Tables own_tables(const OptimizeResult& result, const AnyResult& any) {
  Tables tables = usual_table("optimize", any);
  const std::optional<Row>& answer = result.answer();
  const SettingColumns settings(std::array{answer.value_or(Row{}), result.baseline.value_or(Row{})});
  const auto labelled = [](std::string first, Cells rest) {
    rest.insert(rest.begin(), std::move(first));
    return rest;
  };
  Subjects subjects{labelled("name", settings.headings())};
  const auto add_subject = [&](const char* name, const std::optional<Row>& row, std::span<const PeriodRow> periods) {
    if (!row) return;
    subjects.each.push_back(
        {labelled(name, settings.cells(row->settings)), &result.scenario, &row->metrics, {}, periods});
  };
  add_subject(result.best ? "best" : "closest", answer, result.answer_periods);
  add_subject("baseline", result.baseline, result.baseline_periods);
  add_tables(tables, std::move(subjects));

  if (!result.frontier.empty()) {
    tables.push_back({"frontier", [&](const Lines& out) {
                        write_rows(out,
                                   mapped(result.frontier, [&](std::size_t i) { return result.candidates.at(i); }));
                      }});
  }
  if (!result.constraints.empty()) {
    tables.push_back({"constraints", [&](const Lines& out) { write_constraints(out, result.constraints); }});
  }
  if (result.holdout) {
    tables.push_back({"holdout", [&result, &holdout = *result.holdout](const Lines& out) {
                        write_holdout(out, holdout, result.scenario);
                      }});
  }
  add_what_ifs(tables, result.robust);
  return tables;
}

Tables own_tables(const CompareResult& result, const AnyResult& any) {
  Subjects subjects{{"name"}};
  for (const ComparedVariant& one : result.variants) {
    subjects.each.push_back({{Cell(one.variant.name)},
                             one.variant.scenario.get(),
                             &one.row.metrics,
                             one.intervals,
                             one.periods,
                             nullptr,
                             &one});
  }
  give_distributions(subjects, result.distributions);
  Tables tables = usual_table("compare", any);
  add_tables(tables, std::move(subjects));
  return tables;
}

Tables own_tables(const PlanResult& result, const AnyResult& any) {
  const auto if_variants = [&](const std::string& cell) { return result.variants.empty() ? Cells{} : Cells{cell}; };
  Subjects subjects{if_variants("name")};
  for (const ScenarioPlan& one : all_plans(result)) {
    subjects.each.push_back({if_variants(one.name), &one.scenario, &one.plan.metrics, {}, one.plan.periods});
    subjects.each.back().days = one.plan.days;
    if (one.plan.roster) subjects.each.back().shifts = one.plan.roster->chosen.lines;
  }
  Tables tables = usual_table("plan", any);
  add_tables(tables, std::move(subjects));
  if (!result.plan.neighbours.empty()) {
    tables.push_back({"neighbours", [&](const Lines& out) { write_rows(out, result.plan.neighbours); }});
  }
  add_what_ifs(tables, result.plan.robust);
  return tables;
}

Tables own_tables(const SweepResult& result, const AnyResult& any) {
  const SettingColumns settings(result.rows);
  Subjects subjects{settings.headings()};
  for (const Row& row : result.rows)
    subjects.each.push_back({settings.cells(row.settings), &result.scenario, &row.metrics});
  give_distributions(subjects, result.distributions);
  Tables tables = usual_table("sweep", any);
  add_tables(tables, std::move(subjects));
  return tables;
}

Tables own_tables(const TransientResult& result, const AnyResult& any) {
  Subjects subjects{{"time"}};
  for (const Snapshot& one : result.times) {
    subjects.each.push_back({{number_cell(one.time)}, &result.scenario, &one.row.metrics, {}, {}, &one.distributions});
  }
  Tables tables = usual_table("transient", any);
  add_tables(tables, std::move(subjects));
  return tables;
}

/// A table besides the usual one: the commands that can give it, and what a scenario must have for that.
struct FurtherTable {
  std::string_view name;
  std::string_view commands;
  bool (*needs)(const Scenario&) = nullptr;
};

bool has_period(const Scenario& scenario) { return periods_of(scenario.system) != nullptr; }

constexpr std::array further_tables{
    FurtherTable{"metrics", "optimize evaluate compare sweep plan transient"},
    FurtherTable{"intervals", "evaluate compare", [](const Scenario& one) { return reports_intervals(one.system); }},
    FurtherTable{"days", "evaluate plan", [](const Scenario& one) { return reports_intervals(one.system); }},
    FurtherTable{"roster", "plan", [](const Scenario& one) { return one.plan.shifts.has_value(); }},
    FurtherTable{"periods", "optimize evaluate compare plan", has_period},
    FurtherTable{"in_system", "evaluate compare sweep transient"},
    FurtherTable{"at_arrival", "evaluate compare sweep"},
    FurtherTable{"station_by_orbit", "evaluate compare sweep transient",
                 [](const Scenario& one) { return one.system.retrial.has_value(); }},
    FurtherTable{"wait", "evaluate compare sweep"},
    FurtherTable{"cycle", "evaluate compare sweep"},
    FurtherTable{"busy_period", "evaluate compare sweep"},
    FurtherTable{"idle_period", "evaluate compare sweep"},
    FurtherTable{"wait_cumulative", "evaluate compare sweep"},
    FurtherTable{"cycle_cumulative", "evaluate compare sweep"},
    FurtherTable{"busy_period_cumulative", "evaluate compare sweep"},
    FurtherTable{"idle_period_cumulative", "evaluate compare sweep"},
    FurtherTable{"by_state", "evaluate",
                 [](const Scenario& one) { return std::holds_alternative<MarkovRenewal>(one.system.arrivals); }},
    FurtherTable{"frontier", "optimize"},
    FurtherTable{"constraints", "optimize", [](const Scenario& one) { return !one.constraints.empty(); }},
    FurtherTable{"holdout", "optimize",
                 [](const Scenario& one) { return has_period(one) && !one.constraints.empty(); }},
    FurtherTable{"neighbours", "plan",
                 [](const Scenario& one) { return !std::holds_alternative<Profile>(one.system.arrivals); }},
    FurtherTable{"robust", "optimize plan", [](const Scenario& one) { return !one.robust.empty(); }},
};

}  // namespace
}  // namespace csv

std::vector<NamedTable> tables_of(const AnyResult& result) {
  return std::visit([&](const auto& each) { return csv::own_tables(each, result); }, result);
}

Words tables_to_expect(std::string_view command, std::span<const Scenario* const> scenarios) {
  Words names = csv::usual_table(command);
  for (const csv::FurtherTable& table : csv::further_tables) {
    const auto allows = [&](const Scenario* scenario) { return table.needs == nullptr || table.needs(*scenario); };
    if (has_word(split_words(table.commands, ' '), command) && std::ranges::any_of(scenarios, allows)) {
      names.push_back(table.name);
    }
  }
  return names;
}

Words distribution_table_names() {
  Words names{"in_system", "at_arrival", "station_by_orbit"};
  for (const TimeKind& kind : time_kinds) names.insert(names.end(), {kind.name, kind.cumulative_table});
  return names;
}

Words all_table_names() {
  Words names = mapped(csv::further_tables, &csv::FurtherTable::name);
  for (const auto& [command, name] : csv::usual_tables) {
    if (!has_word(names, name)) names.push_back(name);
  }
  return names;
}

}  // namespace nstar::core
