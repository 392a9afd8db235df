// The sheets of a plan, as a planner hands them over: with dates, calls and totals, and only the columns that matter.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "model/days.hpp"
#include "output/summary/results.hpp"
#include "output/timeline.hpp"
#include "output/workbook/sheet.hpp"

namespace nstar::core {
namespace {

/// Builds a sheet column by column, each with a cell for every one of some rows.
template <class Item>
class Columns {
 public:
  Columns(std::string name, std::vector<Item> rows) : rows_(std::move(rows)), sheet_{std::move(name)} {
    sheet_.lines.resize(rows_.size() + 1);
  }

  void add(Cell heading, const auto& cell_of, Cell total = {}) {
    sheet_.lines.front().push_back(std::move(heading));
    for (std::size_t i = 0; i < rows_.size(); ++i) sheet_.lines[i + 1].push_back(cell_of(rows_[i]));
    sheet_.totals.push_back(sheet_.totals.empty() ? "Total" : std::move(total));
  }

  void add_summed(Cell heading, Cell::Kind kind, const auto& number_of) {
    double sum = 0;
    for (const Item& row : rows_) sum += number_of(row);
    if (!rows_.empty()) sheet_.summed.push_back(sheet_.totals.size());
    add(std::move(heading), [&](const Item& row) { return Cell{kind, number_of(row)}; }, {kind, sum});
  }

  /// The date and the day of each row's time, as far as they are known.
  void add_days(const Timeline& timeline, const auto& time_of) {
    if (timeline.has_dates()) {
      add("Date", [&](const Item& row) {
        return Cell{Cell::Kind::date, static_cast<double>(timeline.date(time_of(row)))};
      });
    }
    if (timeline.has_weekdays()) return add("Day", [&](const Item& row) { return timeline.weekday(time_of(row)); });
    if (timeline.spans_days()) add("Day", [&](const Item& row) { return timeline.day_label(time_of(row)); });
  }

  void add_time(Cell heading, const Timeline& timeline, const auto& time_of) {
    add(std::move(heading), [&](const Item& row) {
      if (!timeline.is_hourly()) return number_cell(time_of(row));
      const double days = timeline.hours_at(time_of(row)) / Timeline::hours_per_day;
      return timeline.has_clock() ? Cell{Cell::Kind::time, std::max(days - std::floor(days + 1e-9), 0.0)}
                                  : Cell{Cell::Kind::elapsed, days};
    });
  }

  /// The columns so far stay in view.
  void freeze() { sheet_.frozen_columns = sheet_.totals.size(); }

  Sheet done() && { return std::move(sheet_); }

 private:
  std::vector<Item> rows_;
  Sheet sheet_;
};

class PlanSheets {
 public:
  explicit PlanSheets(const ScenarioPlan& one)
      : plan_(one.plan), scenario_(one.scenario), timeline_(scenario_), profile_(timeline_.profile()) {}

  [[nodiscard]] Sheet intervals() const {
    Columns columns("Intervals", open_places(profile_));
    const auto start = [&](std::size_t i) { return timeline_.start_of(i); };
    columns.add_days(timeline_, start);
    columns.add_time("From", timeline_, start);
    columns.freeze();
    columns.add_time("To", timeline_, [&](std::size_t i) { return start(i) + open_time(profile_, i); });
    columns.add_summed("Calls", Cell::Kind::tenths, [&](std::size_t i) { return arrivals_in(profile_, {i, i + 1}); });
    const std::string time_unit = unit(Dimension::time, scenario_);
    columns.add(time_unit.empty() ? "Handling time" : fmt::format("Handling time ({})", time_unit),
                [&](std::size_t i) { return Cell(Cell::Kind::tenths, mean_service_in(scenario_.system, i)); },
                {Cell::Kind::tenths, mean_service(scenario_.system)});
    columns.add("Servers", [&](std::size_t i) { return count_cell(plan_.intervals[i].servers); });
    if (scenario_.plan.has_shrinkage()) {
      columns.add("Shrinkage", [&](std::size_t i) { return Cell(Cell::Kind::share, scenario_.plan.shrinkage.at(i)); });
      columns.add("Scheduled", [&](std::size_t i) { return count_cell(plan_.intervals[i].scheduled); });
    }
    if (const auto& roster = plan_.roster) {
      const std::vector<Count>& rostered = roster->chosen.rostered;
      columns.add("Rostered", [&](std::size_t i) { return count_cell(rostered[i]); });
      columns.add("Spare", [&](std::size_t i) { return count_cell(rostered[i] - plan_.intervals[i].scheduled); });
    }
    columns.add_summed(hours_heading("Scheduled"), Cell::Kind::hundredths, [&](std::size_t i) {
      return hours(open_time(profile_, i)) * static_cast<double>(plan_.intervals[i].scheduled);
    });
    add_metrics(columns, [&](const auto& rows, std::size_t i) -> const Row& { return rows.intervals[i].row; });
    columns.add("What binds", [&](std::size_t i) { return binding_label(plan_.intervals[i].binding); });
    return std::move(columns).done();
  }

  [[nodiscard]] Sheet roster(const Roster& roster) const {
    using Line = staffing::ChosenShifts::Line;
    const auto type = [&](const Line& line) -> const ShiftType& {
      return scenario_.plan.shifts.value().each[line.shift.type];
    };
    const auto start = [&](const Line& line) { return timeline_.start_of(line.shift.start); };
    const auto people = [](const Line& line) { return static_cast<double>(line.count); };
    Columns columns("Roster", roster.chosen.lines);
    columns.add_days(timeline_, start);
    columns.add_time("From", timeline_, start);
    columns.add_time("To", timeline_, [&](const Line& line) { return start(line) + type(line).length; });
    columns.add("Shift", [&](const Line& line) { return type(line).name; });
    columns.add("Breaks", [&](const Line& line) { return breaks_text(type(line), start(line)); });
    columns.add_summed("People", Cell::Kind::number, people);
    columns.add_summed(hours_heading("Paid"), Cell::Kind::hundredths,
                       [&](const Line& line) { return hours(type(line).length) * people(line); });
    columns.add(money_heading("Cost each"), [&](const Line& line) {
      return Cell(Cell::Kind::hundredths, staffing::wage_of(type(line), scenario_));
    });
    columns.add_summed(money_heading("Cost"), Cell::Kind::hundredths,
                       [&](const Line& line) { return staffing::wage_of(type(line), scenario_) * people(line); });
    return std::move(columns).done();
  }

  [[nodiscard]] Sheet days() const {
    std::vector<std::size_t> places(plan_.days.size());
    std::iota(places.begin(), places.end(), 0);
    const auto range = [&](std::size_t day) { return plan_.days[day].intervals; };
    const auto totals = [&](std::size_t day) { return totals_of(plan_, scenario_, range(day)); };
    Columns columns("Days", places);
    columns.add_days(timeline_, [&](std::size_t day) { return timeline_.start_of(range(day).first); });
    columns.freeze();
    columns.add_summed("Calls", Cell::Kind::tenths, [&](std::size_t day) { return arrivals_in(profile_, range(day)); });
    columns.add_summed(hours_heading("Server"), Cell::Kind::hundredths,
                       [&](std::size_t day) { return hours(totals(day).servers); });
    columns.add_summed(hours_heading("Scheduled"), Cell::Kind::hundredths,
                       [&](std::size_t day) { return hours(totals(day).scheduled); });
    if (plan_.wage_bill) {
      columns.add_summed(money_heading("Wages"), Cell::Kind::hundredths,
                         [&](std::size_t day) { return totals(day).wages.value_or(0); });
    }
    add_metrics(columns, [&](const auto& rows, std::size_t day) -> const Row& { return rows.days[day].row; });
    return std::move(columns).done();
  }

 private:
  [[nodiscard]] double hours(double time) const { return in_server_time_unit(time, scenario_); }
  [[nodiscard]] std::string hours_heading(std::string_view what) const {
    return fmt::format("{} {}", what, scenario_.time_unit == TimeUnit::none ? "time" : "hours");
  }
  [[nodiscard]] std::string money_heading(std::string_view what) const {
    const std::string& currency = scenario_.money.currency;
    return currency.empty() ? std::string(what) : fmt::format("{} ({})", what, currency);
  }

  [[nodiscard]] std::string breaks_text(const ShiftType& type, double start) const {
    return joined(mapped(type.breaks.value_or(std::vector<ShiftBreak>{}),
                         [&](const ShiftBreak& one) {
                           return fmt::format("{} to {}", timeline_.time_label(start + one.after),
                                              timeline_.time_label(start + one.after + one.length));
                         }),
                  ", ");
  }

  /// row_of(rows, place) finds a row of the plan, or of its roster.
  void add_metrics(Columns<std::size_t>& columns, const auto& row_of) const {
    const auto add = [&](const std::string& suffix, const Metric& metric, const auto& rows, const Metrics& all) {
      columns.add(
          metric_heading(metric, scenario_).text + suffix,
          [&](std::size_t place) { return metric_cell(row_of(rows, place).metrics, metric, scenario_); },
          metric_cell(all, metric, scenario_));
    };
    for (const Metric& metric : staffing_metrics(scenario_)) add("", metric, plan_, plan_.metrics);
    for (const Metric& metric : judged_metrics(scenario_)) {
      if (plan_.roster && !plan_.roster->intervals.empty())
        add(", with the roster", metric, *plan_.roster, plan_.roster->row.metrics);
    }
    columns.add("Status", [&](std::size_t place) { return name(row_of(plan_, place).status); });
  }

  const Plan& plan_;
  const Scenario& scenario_;
  Timeline timeline_;
  const Profile& profile_;
};

Sheet variant_sheet(const std::vector<ScenarioPlan>& plans) {
  Sheet sheet{"Variants",
              {{"Variant", "Status", "Peak servers", "Server hours", "Scheduled hours", "Wage bill", "Headroom"}}};
  for (const auto& [variant, scenario, plan] : plans) {
    Cells& line = sheet.lines.emplace_back(Cells{variant, name(plan.status)});
    if (!plan.is_found || !plan.server_time) continue;
    append(line, {count_cell(peak_of(plan).servers),
                  {Cell::Kind::hundredths, in_server_time_unit(plan.server_time->servers, scenario)},
                  {Cell::Kind::hundredths, in_server_time_unit(plan.server_time->scheduled, scenario)},
                  plan.wage_bill ? Cell{Cell::Kind::hundredths, *plan.wage_bill} : Cell{},
                  plan.headroom ? Cell{Cell::Kind::share, *plan.headroom - 1} : Cell{}});
  }
  return sheet;
}

}  // namespace

std::vector<Cells> plan_figures(const PlanResult& result) {
  using enum Cell::Kind;
  const Plan& plan = result.plan;
  const Scenario& scenario = result.scenario;
  const std::string& currency = scenario.money.currency;
  std::vector<Cells> figures{{"Status", name(plan.status)}};
  const auto add_time = [&](const char* what, double amount) {
    figures.push_back({what, {hundredths, in_server_time_unit(amount, scenario)}, server_time_unit(scenario)});
  };
  if (plan.server_time) {
    figures.push_back({"Calls", {tenths, expected_arrivals(std::get<Profile>(scenario.system.arrivals))}});
    figures.push_back({"Peak servers", count_cell(peak_of(plan).servers)});
    add_time("Servers", plan.server_time->servers);
    add_time("Scheduled", plan.server_time->scheduled);
    if (plan.wage_bill) figures.push_back({"Wage bill", {hundredths, *plan.wage_bill}, currency});
  } else {
    figures.push_back({"Servers", count_cell(peak_of(plan).servers)});
    figures.push_back({"Scheduled", count_cell(peak_of(plan).scheduled)});
  }
  if (const auto& roster = plan.roster) {
    if (plan.wage_bill) figures.push_back({"No roster costs less than", {hundredths, roster->chosen.bound}, currency});
    add_time("Paid", roster->paid_time);
    add_time("Spare", roster->spare_time);
  }
  for (const Metric& metric : staffing_metrics(scenario)) {
    const std::string what = metric_label(metric, scenario);
    const Dimension dimension = info(metric.kind).dimension;
    const std::string shown_unit = dimension == Dimension::share ? "" : unit(dimension, scenario);
    figures.push_back({what, metric_cell(plan.metrics, metric, scenario), shown_unit});
    if (plan.roster)
      figures.push_back(
          {what + ", with the roster", metric_cell(plan.roster->row.metrics, metric, scenario), shown_unit});
  }
  if (plan.headroom) figures.push_back({"Headroom", {share, *plan.headroom - 1}, "more calls"});
  return figures;
}

std::vector<Sheet> plan_sheets(const PlanResult& result) {
  const std::vector<ScenarioPlan> plans = all_plans(result);
  std::vector<Sheet> sheets;
  for (const ScenarioPlan& one : plans) {
    if (!one.plan.server_time) continue;
    const auto number = &one - plans.data();
    const PlanSheets own(one);
    const auto add = [&](Sheet sheet) {
      if (number > 0) sheet.name += fmt::format(", variant {}", number);
      if (number > 0) sheet.notes = {fmt::format("Variant {} is {}.", number, in_quotes(one.name))};
      sheets.push_back(std::move(sheet));
    };
    add(own.intervals());
    if (one.plan.roster) add(own.roster(*one.plan.roster));
    if (number == 0 && one.plan.days.size() > 1) add(own.days());
    if (number == 0 && plans.size() > 1) add(variant_sheet(plans));
  }
  return sheets;
}

}  // namespace nstar::core
