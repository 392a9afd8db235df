#include "output/data/csv.hpp"

#include <algorithm>
#include <cmath>
#include <ostream>

#include <fmt/format.h>

#include "input/error.hpp"
#include "output/numbers.hpp"
#include "output/summary/results.hpp"
#include "output/timeline.hpp"
#include "output/yaml.hpp"

namespace nstar::core {
namespace {

/// Neighbouring cells of a line, each from csv_text or csv_number.
using Cells = std::vector<std::string>;

void write_line(std::ostream& out, std::initializer_list<Cells> groups) {
  Cells line;
  for (const Cells& group : groups) line.insert(line.end(), group.begin(), group.end());
  out << joined(line, ",") << '\n';
}

/// The columns NAME, NAME_low and NAME_high for each metric.
struct MetricColumns {
  std::vector<Metric> metrics;

  [[nodiscard]] Cells headings(std::string_view prefix = "") const {
    Cells cells;
    for (const Metric& metric : metrics) {
      for (const char* suffix : {"", "_low", "_high"})
        cells.push_back(fmt::format("{}{}{}", prefix, name(metric), suffix));
    }
    return cells;
  }

  /// They are empty for a metric that is missing.
  [[nodiscard]] Cells cells(const Metrics& estimates) const {
    Cells cells;
    for (const Metric& metric : metrics) {
      const Estimate* estimate = find_estimate(estimates, metric);
      if (estimate == nullptr || !std::isfinite(estimate->value)) {
        cells.resize(cells.size() + 3);
        continue;
      }
      for (const double number : {estimate->value, estimate->low, estimate->high}) cells.push_back(csv_number(number));
    }
    return cells;
  }
};

/// The columns that say which interval a line is about. A result with no intervals has none.
struct IntervalColumns {
  const Scenario& baseline;
  bool has_intervals;
  bool with_clock = clock_label(baseline, 0).has_value();

  [[nodiscard]] Cells headings() const {
    if (!has_intervals) return {};
    return with_clock ? Cells{"start", "clock", "arrival_rate", "servers"} : Cells{"start", "arrival_rate", "servers"};
  }

  [[nodiscard]] Cells of_whole_run() const { return Cells(headings().size()); }

  /// The scenario may be a variant.
  [[nodiscard]] Cells cells(const IntervalRow& interval, const Scenario& scenario) const {
    Cells cells{csv_number(interval.start)};
    if (with_clock) cells.push_back(clock_label(scenario, interval.start).value_or(""));
    cells.push_back(csv_number(interval.arrival_rate));
    cells.push_back(interval.servers == unlimited ? csv_number(infinity) : std::to_string(interval.servers));
    return cells;
  }
};

Cells status_cell(const Row& row) { return {std::string(name(row.status))}; }

/// The headings, and for each row its settings, status and metrics.
void write_rows(std::ostream& out, std::span<const Row> rows) {
  const MetricColumns metrics{metrics_of(rows)};
  Cells paths;
  if (!rows.empty()) {
    for (const Setting& setting : rows.front().settings) paths.push_back(csv_text(setting.path));
  }
  write_line(out, {paths, {"status"}, metrics.headings()});
  for (const Row& row : rows) {
    const Cells values = mapped(row.settings, [](const Setting& setting) { return csv_number(setting.value); });
    write_line(out, {values, status_cell(row), metrics.cells(row.metrics)});
  }
}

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
  const MetricColumns metrics{metrics_of(variant_rows(result))};
  const auto has_intervals = [](const ComparedVariant& compared) { return !compared.intervals.empty(); };
  const IntervalColumns intervals{result.scenario, std::ranges::any_of(result.variants, has_intervals)};
  write_line(out, {{"name"},
                   intervals.headings(),
                   {"status"},
                   metrics.headings(),
                   metrics.headings("difference_"),
                   metrics.headings("relative_difference_")});
  for (const ComparedVariant& compared : result.variants) {
    const Cells variant{csv_text(compared.variant.name)};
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
  std::visit([&](const auto& each) { write_lines(out, each); }, result);
}

}  // namespace nstar::core
