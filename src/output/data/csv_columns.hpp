// The groups of columns that several tables of CSV have.
#pragma once

#include <algorithm>
#include <cmath>
#include <ostream>

#include <fmt/format.h>

#include "output/data/csv.hpp"
#include "output/numbers.hpp"
#include "output/summary/results.hpp"
#include "output/timeline.hpp"

namespace nstar::core::csv {

/// Neighbouring cells of a line, each from csv_text or csv_number.
using Cells = std::vector<std::string>;

inline void write_line(std::ostream& out, std::initializer_list<Cells> groups) {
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

inline Cells status_cell(const Row& row) { return {std::string(name(row.status))}; }

/// A column for each path that any of the rows sets.
class SettingColumns {
 public:
  explicit SettingColumns(std::span<const Row> rows) {
    for (const Row& row : rows) {
      for (const Setting& setting : row.settings) {
        if (std::ranges::count(paths_, setting.path) == 0) paths_.push_back(setting.path);
      }
    }
  }

  [[nodiscard]] Cells headings() const { return mapped(paths_, csv_text); }

  /// They are empty for a path that these settings lack.
  [[nodiscard]] Cells cells(const Settings& settings) const {
    return mapped(paths_, [&](const std::string& path) {
      const auto found = std::ranges::find(settings, path, &Setting::path);
      return found == settings.end() ? std::string() : csv_number(found->value);
    });
  }

 private:
  std::vector<std::string> paths_;
};

/// The headings, and for each row its settings, status and metrics.
inline void write_rows(std::ostream& out, std::span<const Row> rows) {
  const MetricColumns metrics{metrics_of(rows)};
  const SettingColumns settings(rows);
  write_line(out, {settings.headings(), {"status"}, metrics.headings()});
  for (const Row& row : rows)
    write_line(out, {settings.cells(row.settings), status_cell(row), metrics.cells(row.metrics)});
}

}  // namespace nstar::core::csv
