// The groups of columns that several tables have.
#pragma once

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "output/data/cell.hpp"
#include "output/numbers.hpp"
#include "output/summary/results.hpp"
#include "output/timeline.hpp"

namespace nstar::core::csv {

/// The columns NAME, NAME_low and NAME_high for each metric.
struct MetricColumns {
  std::vector<Metric> metrics;

  [[nodiscard]] Cells headings(std::string_view prefix = "") const {
    Cells cells;
    for (const Metric& metric : metrics) {
      for (const char* suffix : {"", "_low", "_high"})
        cells.emplace_back(fmt::format("{}{}{}", prefix, name(metric), suffix));
    }
    return cells;
  }

  /// They are empty for a metric that is missing.
  [[nodiscard]] Cells cells(const Metrics& estimates, bool are_relative = false) const {
    Cells cells;
    for (const Metric& metric : metrics) {
      const Estimate* estimate = find_estimate(estimates, metric);
      if (estimate == nullptr || !std::isfinite(estimate->value)) {
        cells.resize(cells.size() + 3);
        continue;
      }
      const bool is_share = are_relative || info(metric.kind).dimension == Dimension::share;
      for (const double number : {estimate->value, estimate->low, estimate->high})
        cells.emplace_back(is_share ? Cell::Kind::share : Cell::Kind::number, number);
    }
    return cells;
  }
};

/// The columns `date` and `weekday`, as far as the baseline's profile knows them.
class DayColumns {
 public:
  explicit DayColumns(const Scenario& baseline) {
    const auto timeline = clocked_timeline(baseline);
    with_date_ = timeline && timeline->has_dates();
    with_weekday_ = timeline && timeline->has_weekdays();
  }

  [[nodiscard]] Cells headings() const { return chosen("date", "weekday"); }

  /// The scenario may be a variant.
  [[nodiscard]] Cells cells(double time, const Scenario& scenario) const {
    const auto own = with_weekday_ ? clocked_timeline(scenario) : std::nullopt;
    return chosen(own && own->has_dates() ? Cell(Cell::Kind::date, static_cast<double>(own->date(time))) : Cell(),
                  own && own->has_weekdays() ? Cell(own->weekday(time)) : Cell());
  }

 private:
  [[nodiscard]] Cells chosen(const Cell& date, const Cell& weekday) const {
    return with_date_ ? Cells{date, weekday} : with_weekday_ ? Cells{weekday} : Cells{};
  }

  bool with_date_ = false;
  bool with_weekday_ = false;
};

inline Cell clock_cell(const Scenario& scenario, double time) {
  const auto timeline = clocked_timeline(scenario);
  return timeline ? timeline->clock(time) : "";
}

/// The columns that say which interval a line is about. A result with no intervals has none. Those that came with a
/// later release end the line, so that the others keep their places.
struct IntervalColumns {
  const Scenario& baseline;
  bool has_intervals;
  bool with_clock = clocked_timeline(baseline).has_value();
  DayColumns days{baseline};

  [[nodiscard]] Cells headings() const {
    if (!has_intervals) return {};
    return with_clock ? Cells{"start", "clock", "arrival_rate", "servers"} : Cells{"start", "arrival_rate", "servers"};
  }

  [[nodiscard]] Cells of_whole_run() const { return Cells(headings().size()); }

  /// The scenario may be a variant.
  [[nodiscard]] Cells cells(const IntervalRow& interval, const Scenario& scenario) const {
    Cells cells{number_cell(interval.start)};
    if (with_clock) cells.push_back(clock_cell(scenario, interval.start));
    cells.push_back(number_cell(interval.arrival_rate));
    cells.push_back(interval.servers == unlimited ? number_cell(infinity) : count_cell(interval.servers));
    return cells;
  }

  [[nodiscard]] Cells last_headings() const {
    if (!has_intervals || !std::holds_alternative<Profile>(baseline.system.arrivals)) return {};
    Cells cells = days.headings();
    cells.emplace_back("arrivals");
    return cells;
  }

  [[nodiscard]] Cells last_of_whole_run() const { return Cells(last_headings().size()); }

  [[nodiscard]] Cells last_cells(const IntervalRow& interval, const Scenario& scenario) const {
    if (last_headings().empty()) return {};
    Cells cells = days.cells(interval.start, scenario);
    const bool has_count = std::holds_alternative<Profile>(scenario.system.arrivals);
    cells.push_back(has_count ? number_cell(arrivals_of(interval, scenario)) : Cell());
    return cells;
  }
};

inline Cell flag_cell(bool flag) { return flag ? "true" : "false"; }
inline Cells status_cell(const Row& row) { return {name(row.status)}; }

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

  [[nodiscard]] Cells headings() const { return Cells(paths_.begin(), paths_.end()); }

  /// They are empty for a path that these settings lack.
  [[nodiscard]] Cells cells(const Settings& settings) const {
    return mapped(paths_, [&](const std::string& path) {
      const auto found = std::ranges::find(settings, path, &Setting::path);
      if (found == settings.end()) return Cell();
      return found->is_text() ? Cell(found->text) : number_cell(found->value);
    });
  }

 private:
  std::vector<std::string> paths_;
};

/// The headings, and for each row its settings, status and metrics. `cheapest` is empty, or gives a last column.
inline void write_rows(const Lines& out, std::span<const Row> rows, const std::vector<bool>& cheapest = {}) {
  const MetricColumns metrics{metrics_of(rows)};
  const SettingColumns settings(rows);
  write_line(out,
             {settings.headings(), {"status"}, metrics.headings(), cheapest.empty() ? Cells{} : Cells{"cheapest"}});
  for (std::size_t i = 0; i < rows.size(); ++i) {
    write_line(out, {settings.cells(rows[i].settings), status_cell(rows[i]), metrics.cells(rows[i].metrics),
                     cheapest.empty() ? Cells{} : Cells{flag_cell(cheapest[i])}});
  }
}

}  // namespace nstar::core::csv
