#include "output/summary/rows.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "model/path.hpp"
#include "output/numbers.hpp"

namespace nstar::core {
namespace {

/// A column goes by the metric's name, and the `within` of a service level is no part of that.
Metric column_of(const Metric& metric) { return is_service_level(metric.kind) ? metric.sibling(metric.kind) : metric; }

}  // namespace

std::vector<Metric> metrics_of(std::span<const Row> rows) {
  std::set<Metric> found;
  for (const Row& row : rows) {
    for (const auto& [metric, estimate] : row.metrics) found.insert(column_of(metric));
  }
  return {found.begin(), found.end()};
}

const Estimate* find_estimate(const Metrics& metrics, const Metric& metric) {
  const auto found = metrics.lower_bound(column_of(metric));
  return found != metrics.end() && column_of(found->first) == column_of(metric) ? &found->second : nullptr;
}

std::vector<Metric> metrics_worth_showing(std::span<const Row> rows) {
  std::vector<Metric> metrics = metrics_of(rows);
  std::erase_if(metrics, [&](const Metric& metric) {
    return is_money(metric) && std::ranges::all_of(rows, [&](const Row& row) {
             const Estimate* estimate = find_estimate(row.metrics, metric);
             return estimate == nullptr || estimate->high == 0;
           });
  });
  // Of just two costs, the first is the total and the second its only part.
  if (std::ranges::count_if(metrics, is_cost) == 2) {
    const auto first = std::ranges::find_if(metrics, is_cost);
    const auto second = std::find_if(first + 1, metrics.end(), is_cost);
    const auto differs = [&](const Row& row) {
      const Estimate* total = find_estimate(row.metrics, *first);
      const Estimate* part = find_estimate(row.metrics, *second);
      return total != nullptr && part != nullptr && total->value != part->value;
    };
    if (std::ranges::none_of(rows, differs)) metrics.erase(second);
  }
  return metrics;
}

void add_once(std::vector<Metric>& metrics, const Metric& metric) {
  if (std::ranges::count(metrics, metric) == 0) metrics.push_back(metric);
}

bool is_money(const Metric& metric) { return info(metric.kind).dimension == Dimension::cost_per_time; }

bool is_cost(const Metric& metric) { return is_money(metric) && metric.customer_class.empty(); }

bool are_all_feasible(std::span<const Row> rows) {
  return std::ranges::all_of(rows, [](const Row& row) { return row.status == Status::feasible; });
}

std::string field_label(const std::string& path) {
  // Every distribution shares one declaration of `mean` and of `rate`, so these labels depend on the whole path.
  if (path == "arrivals.rate") return "Arrival rate";
  if (path == "arrivals.mean") return "Mean gap";
  if (path == "service.mean") return "Mean service time";
  const Path parsed = parse_path(path);
  const bool is_list_item = parsed.steps.back() != parsed.field->name;
  return parsed.field->label.empty() || is_list_item ? path : std::string(parsed.field->label);
}

std::string metric_label(const Metric& metric, const Units& units) {
  if (!is_service_level(metric.kind)) return label(metric);
  std::string text = label(metric) + " within " + format_time(metric.parameter, 4, units.time);
  if (metric.quick_abandon == 0) return text;
  return fmt::format("{} (without abandons in {})", text, format_time(metric.quick_abandon, 4, units.time));
}

std::string metric_phrase(const Metric& metric, const Units& units) {
  if (!is_percentile(metric.kind)) return uncapitalised(metric_label(metric, units));
  const std::string of_class = metric.customer_class.empty() ? "" : fmt::format(" ({})", metric.customer_class);
  return fmt::format("p{} {}{}", format_number(metric.parameter), uncapitalised(std::string(info(metric.kind).label)),
                     of_class);
}

std::string figure_phrase(const Metric& metric, double value, const Units& units) {
  const std::string phrase = metric_phrase(metric, units);
  return fmt::format("{} {} of {}", phrase.starts_with("SD") ? "an" : "a", phrase,
                     format_rounded(value, info(metric.kind).dimension, units));
}

std::string label_with_unit(const Metric& metric, const Units& units) {
  const std::string suffix = unit(info(metric.kind).dimension, units);
  return suffix.empty() ? label(metric) : fmt::format("{} ({})", label(metric), suffix);
}

std::optional<Estimate> shown_estimate(const Metrics& metrics, const Metric& metric, const Units& units) {
  const Estimate* estimate = find_estimate(metrics, metric);
  return estimate != nullptr ? std::optional(in_shown_unit(*estimate, info(metric.kind).dimension, units))
                             : std::nullopt;
}

std::string estimate_cell(const Metrics& metrics, const Metric& metric, const Units& units) {
  const auto shown = shown_estimate(metrics, metric, units);
  return shown ? format_shown(*shown, info(metric.kind).dimension, units) : "";
}

Table metric_list(const Row& row, const Units& units) {
  Table table{{{""}, number_column(""), {""}, {""}}};
  const std::vector<Metric> shown = metrics_worth_showing({&row, 1});
  for (const auto& [metric, estimate] : row.metrics) {
    const Dimension dimension = info(metric.kind).dimension;
    if (is_money(metric) && std::ranges::count(shown, metric) == 0) continue;
    table.rows.push_back({metric_label(metric, units),
                          format_shown(in_shown_unit(estimate, dimension, units), dimension, units),
                          unit(dimension, units), name(metric)});
  }
  return table;
}

Table row_table(std::span<const Row> rows, std::span<const Metric> metrics, const Units& units, bool with_status) {
  Table table;
  if (rows.empty()) return table;
  for (const Setting& setting : rows.front().settings)
    table.columns.push_back(setting.is_text() ? Table::Heading{setting.path} : number_column(setting.path));
  if (with_status) table.columns.push_back({"Status"});
  for (const Metric& metric : metrics) {
    table.columns.push_back(number_column(label(metric), unit(info(metric.kind).dimension, units)));
  }
  for (const Row& row : rows) {
    std::vector<std::string>& cells = table.rows.emplace_back();
    for (const Setting& setting : row.settings) cells.push_back(format_setting_value(setting));
    const bool has_run = !row.metrics.empty() || row.status != Status::undecided;
    if (with_status) cells.emplace_back(has_run ? name(row.status) : "not run");
    for (const Metric& metric : metrics) cells.push_back(estimate_cell(row.metrics, metric, units));
  }
  return table;
}

Table sweep_table(const SweepResult& result) {
  const std::vector<Row>& rows = result.rows;
  const bool with_status = !result.scenario.constraints.empty() || !are_all_feasible(rows);
  Table table = row_table(rows, metrics_worth_showing(rows), result.scenario, with_status);
  if (std::ranges::count(result.cheapest, true) == 0) return table;
  // Beside the settings, where a wide table does not push it out of sight.
  const auto place = std::ssize(rows.front().settings);
  table.columns.insert(table.columns.begin() + place, Table::Heading{});
  for (std::size_t i = 0; i < rows.size(); ++i)
    table.rows[i].insert(table.rows[i].begin() + place, result.cheapest[i] ? "*" : "");
  table.note = fmt::format("* marks the lowest cost measured among the feasible rows that differ only in {}.",
                           joined(result.along, " and "));
  return table;
}

}  // namespace nstar::core
