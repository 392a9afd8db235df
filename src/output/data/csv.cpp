// The cells of CSV, and the table that each result gives unless another is named.
#include "output/data/csv.hpp"

#include <ostream>

#include "input/error.hpp"
#include "output/data/csv_columns.hpp"
#include "output/yaml.hpp"

namespace nstar::core {
namespace csv {
namespace {

void write_lines(const Lines& out, const CheckResult& result) {
  out({"load"});
  out({number_cell(result.load)});
}
void write_lines(const Lines& out, const OptimizeResult& result) { write_rows(out, result.candidates); }
void write_lines(const Lines& out, const SweepResult& result) { write_rows(out, result.rows, result.cheapest); }
void write_lines(const Lines& out, const TransientResult& result) { write_rows(out, rows_by_time(result)); }

void write_lines(const Lines& out, const EvaluateResult& result) {
  const MetricColumns metrics{metrics_of({&result.row, 1})};
  const IntervalColumns intervals{result.scenario, !result.intervals.empty()};
  write_line(out, {intervals.headings(), {"status"}, metrics.headings(), intervals.last_headings()});
  write_line(out, {intervals.of_whole_run(), status_cell(result.row), metrics.cells(result.row.metrics),
                   intervals.last_of_whole_run()});
  for (const IntervalRow& interval : result.intervals) {
    if (!is_in_data(interval, result.scenario)) continue;
    write_line(out, {intervals.cells(interval, result.scenario), status_cell(interval.row),
                     metrics.cells(interval.row.metrics), intervals.last_cells(interval, result.scenario)});
  }
}

void write_lines(const Lines& out, const CompareResult& result) {
  const std::vector<Row> rows = variant_rows(result);
  const MetricColumns metrics{metrics_of(rows)};
  const SettingColumns settings(rows);
  const auto has_intervals = [](const ComparedVariant& compared) { return !compared.intervals.empty(); };
  const IntervalColumns intervals{result.scenario, std::ranges::any_of(result.variants, has_intervals)};
  write_line(out, {{"name"},
                   settings.headings(),
                   intervals.headings(),
                   {"status"},
                   metrics.headings(),
                   metrics.headings("difference_"),
                   metrics.headings("relative_difference_"),
                   intervals.last_headings()});
  for (const ComparedVariant& compared : result.variants) {
    Cells variant = settings.cells(compared.row.settings);
    variant.insert(variant.begin(), Cell(compared.variant.name));
    write_line(out, {variant, intervals.of_whole_run(), status_cell(compared.row), metrics.cells(compared.row.metrics),
                     metrics.cells(compared.difference), metrics.cells(compared.relative_difference, true),
                     intervals.last_of_whole_run()});
    for (const IntervalRow& interval : compared.intervals) {
      if (!is_in_data(interval, *compared.variant.scenario)) continue;
      write_line(out, {variant, intervals.cells(interval, *compared.variant.scenario), status_cell(interval.row),
                       metrics.cells(interval.row.metrics), metrics.cells({}), metrics.cells({}),
                       intervals.last_cells(interval, *compared.variant.scenario)});
    }
  }
}

void write_lines(const Lines& out, const PlanResult& result) {
  const std::vector<ScenarioPlan> plans = all_plans(result);
  std::vector<Row> rows;
  for (const ScenarioPlan& one : plans) {
    for (const PlanInterval& interval : one.plan.intervals) rows.push_back(interval.row);
  }
  const MetricColumns metrics{metrics_of(rows)};
  const IntervalColumns intervals{result.scenario, true};
  const auto if_variants = [&](const std::string& cell) { return plans.size() > 1 ? Cells{cell} : Cells{}; };
  const bool has_roster =
      std::ranges::any_of(plans, [](const ScenarioPlan& one) { return one.plan.roster.has_value(); });
  const auto if_so = [](bool is_wanted, const Cell& cell) { return is_wanted ? Cells{cell} : Cells{}; };
  const bool has_profile = result.plan.server_time.has_value();
  write_line(out, {if_variants("name"),
                   intervals.headings(),
                   {"scheduled", "servers_steady", "status"},
                   metrics.headings(),
                   intervals.last_headings(),
                   if_so(has_profile, "binds"),
                   if_so(has_roster, "rostered")});
  for (const ScenarioPlan& one : plans) {
    for (std::size_t i = 0; i < one.plan.intervals.size(); ++i) {
      const PlanInterval& interval = one.plan.intervals[i];
      if (!is_in_data(interval, one.scenario)) continue;
      const Cells staffing{count_cell(interval.scheduled),
                           interval.servers_steady ? count_cell(*interval.servers_steady) : Cell()};
      write_line(out, {if_variants(one.name), intervals.cells(interval, one.scenario), staffing,
                       status_cell(interval.row), metrics.cells(interval.row.metrics),
                       intervals.last_cells(interval, one.scenario), if_so(has_profile, binding_name(interval.binding)),
                       if_so(has_roster, one.plan.roster ? count_cell(one.plan.roster->chosen.rostered[i]) : Cell())});
    }
  }
}

void write_lines(const Lines& out, const FitResult& result) {
  out({"section", "type", "parameters", "log_likelihood", "bic", "distance", "model"});
  for (const auto& [section, fit] : all_fits(result)) {
    write_line(
        out, {Cells{section, Cell(fitting::type_of(fit)), number_cell(fit.parameters), number_cell(fit.log_likelihood),
                    number_cell(fit.bic), number_cell(fit.distance), Cell(inline_listing(describe(fit.model)))}});
  }
}

}  // namespace
}  // namespace csv

std::string csv_text(std::string_view text) {
  std::string cell = printable(text);
  const std::size_t first = cell.find_first_not_of(' ');
  if (first != std::string::npos && first == cell.find_first_of("=+-@")) cell.insert(cell.begin(), '\'');
  // Spreadsheets in some locales split at semicolons.
  if (cell.find_first_of(",;\"") == std::string::npos) return cell;
  std::string quoted = "\"";
  for (const char c : cell) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string csv_number(double value) { return std::isinf(value) ? "unlimited" : fmt::format("{}", value); }

Lines csv_lines(std::ostream& out) {
  return [&out](const Cells& line) {
    const auto written = [](const Cell& cell) {
      if (cell.kind == Cell::Kind::date) return date_text(static_cast<std::int64_t>(cell.number));
      return cell.kind == Cell::Kind::text ? csv_text(cell.text) : csv_number(cell.number);
    };
    out << joined(mapped(line, written), ",") << '\n';
  };
}

void write_usual_table(const Lines& out, const AnyResult& result) {
  std::visit([&](const auto& each) { csv::write_lines(out, each); }, result);
}

void write_csv(std::ostream& out, const AnyResult& result) { write_usual_table(csv_lines(out), result); }

}  // namespace nstar::core
