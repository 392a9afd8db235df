// The cells of CSV, and the table that each result gives unless another is named.
#include "output/data/csv.hpp"

#include "input/error.hpp"
#include "output/data/csv_columns.hpp"
#include "output/yaml.hpp"

namespace nstar::core {
namespace csv {
namespace {

void write_lines(std::ostream& out, const CheckResult& result) { out << "load\n" << csv_number(result.load) << '\n'; }
void write_lines(std::ostream& out, const OptimizeResult& result) { write_rows(out, result.candidates); }
void write_lines(std::ostream& out, const SweepResult& result) { write_rows(out, result.rows); }
void write_lines(std::ostream& out, const TransientResult& result) { write_rows(out, rows_by_time(result)); }

void write_lines(std::ostream& out, const EvaluateResult& result) {
  const MetricColumns metrics{metrics_of({&result.row, 1})};
  const IntervalColumns intervals{result.scenario, !result.intervals.empty()};
  write_line(out, {intervals.headings(), {"status"}, metrics.headings()});
  write_line(out, {intervals.of_whole_run(), status_cell(result.row), metrics.cells(result.row.metrics)});
  for (const IntervalRow& interval : result.intervals) {
    write_line(out, {intervals.cells(interval, result.scenario), status_cell(interval.row),
                     metrics.cells(interval.row.metrics)});
  }
}

void write_lines(std::ostream& out, const CompareResult& result) {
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
                   metrics.headings("relative_difference_")});
  for (const ComparedVariant& compared : result.variants) {
    Cells variant = settings.cells(compared.row.settings);
    variant.insert(variant.begin(), csv_text(compared.variant.name));
    write_line(out, {variant, intervals.of_whole_run(), status_cell(compared.row), metrics.cells(compared.row.metrics),
                     metrics.cells(compared.difference), metrics.cells(compared.relative_difference)});
    for (const IntervalRow& interval : compared.intervals) {
      write_line(out, {variant, intervals.cells(interval, *compared.variant.scenario), status_cell(interval.row),
                       metrics.cells(interval.row.metrics), metrics.cells({}), metrics.cells({})});
    }
  }
}

void write_lines(std::ostream& out, const PlanResult& result) {
  const std::vector<ScenarioPlan> plans = all_plans(result);
  std::vector<Row> rows;
  for (const ScenarioPlan& one : plans) {
    for (const PlanInterval& interval : one.plan.intervals) rows.push_back(interval.row);
  }
  const MetricColumns metrics{metrics_of(rows)};
  const IntervalColumns intervals{result.scenario, true};
  const auto if_variants = [&](const std::string& cell) { return plans.size() > 1 ? Cells{cell} : Cells{}; };
  write_line(
      out, {if_variants("name"), intervals.headings(), {"scheduled", "servers_steady", "status"}, metrics.headings()});
  for (const ScenarioPlan& one : plans) {
    for (const PlanInterval& interval : one.plan.intervals) {
      const Cells staffing{std::to_string(interval.scheduled),
                           interval.servers_steady ? std::to_string(*interval.servers_steady) : ""};
      write_line(out, {if_variants(csv_text(one.name)), intervals.cells(interval, one.scenario), staffing,
                       status_cell(interval.row), metrics.cells(interval.row.metrics)});
    }
  }
}

void write_lines(std::ostream& out, const FitResult& result) {
  out << "section,type,parameters,log_likelihood,bic,distance,model\n";
  for (const auto& [section, fit] : all_fits(result)) {
    write_line(out, {Cells{section, csv_text(fitting::type_of(fit)), csv_number(fit.parameters),
                           csv_number(fit.log_likelihood), csv_number(fit.bic), csv_number(fit.distance),
                           csv_text(inline_listing(describe(fit.model)))}});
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

void write_csv(std::ostream& out, const AnyResult& result) {
  std::visit([&](const auto& each) { csv::write_lines(out, each); }, result);
}

}  // namespace nstar::core
