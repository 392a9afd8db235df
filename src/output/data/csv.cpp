#include "output/data/csv.hpp"

#include <cmath>
#include <ostream>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "input/error.hpp"
#include "output/data/columns.hpp"

namespace nstar::core {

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

void append_csv_headings(std::vector<std::string>& cells, std::span<const Metric> metrics, std::string_view prefix) {
  for (const Metric& metric : metrics) {
    for (const char* suffix : {"", "_low", "_high"})
      cells.push_back(fmt::format("{}{}{}", prefix, name(metric), suffix));
  }
}

void append_csv_estimates(std::vector<std::string>& cells, std::span<const Metric> metrics, const Metrics& estimates) {
  for (const Metric& metric : metrics) {
    const Estimate* estimate = find_estimate(estimates, metric);
    if (estimate == nullptr || !std::isfinite(estimate->value)) {
      cells.resize(cells.size() + 3);
      continue;
    }
    for (const double number : {estimate->value, estimate->low, estimate->high}) cells.push_back(csv_number(number));
  }
}

void write_csv_line(std::ostream& out, std::span<const std::string> cells) {
  out << fmt::format("{}\n", fmt::join(cells, ","));
}

void write_csv_rows(std::ostream& out, std::span<const Row> rows) {
  const std::vector<Metric> metrics = metrics_of(rows);
  std::vector<std::string> cells;
  if (!rows.empty()) {
    for (const Setting& setting : rows.front().settings) cells.push_back(csv_text(setting.path));
  }
  cells.emplace_back("status");
  append_csv_headings(cells, metrics);
  write_csv_line(out, cells);
  for (const Row& row : rows) {
    cells.clear();
    for (const Setting& setting : row.settings) cells.push_back(csv_number(setting.value));
    cells.emplace_back(name(row.status));
    append_csv_estimates(cells, metrics, row.metrics);
    write_csv_line(out, cells);
  }
}

}  // namespace nstar::core
