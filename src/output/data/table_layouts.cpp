#include "output/data/table_layouts.hpp"

#include "model/periods.hpp"

namespace nstar::core::csv {
namespace {

std::string flag_cell(bool flag) { return flag ? "true" : "false"; }

Cells limit_headings() { return {"metric", "bound", "limit"}; }
Cells limit_cells(const Constraint& constraint) {
  return {name(constraint.metric), constraint.is_max() ? "max" : "min", csv_number(constraint.limit)};
}

/// The columns that say which period a line is about.
struct PeriodColumns {
  bool with_clock = false;

  [[nodiscard]] Cells headings() const { return with_clock ? Cells{"start", "clock"} : Cells{"start"}; }

  [[nodiscard]] Cells cells(double start, std::size_t period, const Scenario& scenario) const {
    Cells cells{csv_number(start)};
    if (with_clock) cells.push_back(csv_text(period_clock(scenario.system, period).value_or("")));
    return cells;
  }
};

/// For the metrics of every subject's intervals or periods, of which there may be too many to copy.
MetricColumns columns_of_slices(const Subjects& subjects, auto slices) {
  Row all;
  for (const Subject& subject : subjects.each) {
    for (const auto& slice : subject.*slices) all.metrics.insert(slice.row.metrics.begin(), slice.row.metrics.end());
  }
  return {metrics_of({&all, 1})};
}

}  // namespace

void write_metrics(std::ostream& out, const Subjects& subjects) {
  Cells differences;
  if (subjects.each.front().compared != nullptr) {
    differences = {"difference",
                   "difference_low",
                   "difference_high",
                   "relative_difference",
                   "relative_difference_low",
                   "relative_difference_high",
                   "verdict"};
  }
  write_line(out, {subjects.headings, {"metric", "value", "low", "high"}, differences});
  for (const Subject& subject : subjects.each) {
    for (const auto& [metric, estimate] : *subject.metrics) {
      if (!std::isfinite(estimate.value)) continue;
      const MetricColumns column{{metric}};
      const ComparedVariant* compared = subject.compared;
      if (compared == nullptr) {
        write_line(out, {subject.label, {name(metric)}, column.cells(*subject.metrics)});
        continue;
      }
      const auto verdict = compared->verdicts.find(metric);
      write_line(out, {subject.label,
                       {name(metric)},
                       column.cells(*subject.metrics),
                       column.cells(compared->difference),
                       column.cells(compared->relative_difference),
                       {std::string(verdict == compared->verdicts.end() ? "" : name(verdict->second))}});
    }
  }
}

void write_intervals(std::ostream& out, const Subjects& subjects) {
  const MetricColumns metrics = columns_of_slices(subjects, &Subject::intervals);
  const auto has_clock = [](const Subject& subject) { return clock_label(*subject.scenario, 0).has_value(); };
  const IntervalColumns intervals{*subjects.each.front().scenario, true, std::ranges::any_of(subjects.each, has_clock)};
  write_line(out, {subjects.headings, intervals.headings(), {"status"}, metrics.headings()});
  for (const Subject& subject : subjects.each) {
    for (const IntervalRow& interval : subject.intervals) {
      write_line(out, {subject.label, intervals.cells(interval, *subject.scenario), status_cell(interval.row),
                       metrics.cells(interval.row.metrics)});
    }
  }
}

void write_periods(std::ostream& out, const Subjects& subjects) {
  const MetricColumns metrics = columns_of_slices(subjects, &Subject::periods);
  const auto has_clock = [](const Subject& subject) { return period_clock(subject.scenario->system, 0).has_value(); };
  const PeriodColumns periods{std::ranges::any_of(subjects.each, has_clock)};
  write_line(out, {subjects.headings, periods.headings(), {"arrivals", "status"}, metrics.headings()});
  for (const Subject& subject : subjects.each) {
    for (std::size_t i = 0; i < subject.periods.size(); ++i) {
      const PeriodRow& period = subject.periods[i];
      write_line(out, {subject.label,
                       periods.cells(period.start, i, *subject.scenario),
                       {csv_number(period.arrivals)},
                       status_cell(period.row),
                       metrics.cells(period.row.metrics)});
    }
  }
}

void write_counts(std::ostream& out, const Subjects& subjects, CountsOf counts) {
  write_line(out, {subjects.headings, Cells{"count", "probability"}});
  for (const Subject& subject : subjects.each) {
    const std::vector<double>& shares = subject.distributions->*counts;
    for (std::size_t count = 0; count < shares.size(); ++count) {
      write_line(out, {subject.label, {std::to_string(count), csv_number(shares[count])}});
    }
  }
}

void write_times(std::ostream& out, const Subjects& subjects, TimesOf times) {
  write_line(out, {subjects.headings, {"from", "to", "probability"}});
  for (const Subject& subject : subjects.each) {
    const std::optional<TimeHistogram>& histogram = subject.distributions->*times;
    if (!histogram) continue;
    const auto write_bin = [&](double from, double to, double share) {
      write_line(out, {subject.label, {csv_number(from), csv_number(to), csv_number(share)}});
    };
    const std::vector<double>& edges = histogram->edges;
    write_bin(0, 0, histogram->zero);
    for (std::size_t i = 0; i + 1 < edges.size(); ++i) write_bin(edges[i], edges[i + 1], histogram->probabilities[i]);
    write_bin(edges.empty() ? 0 : edges.back(), infinity, histogram->overflow);
  }
}

void write_station_by_orbit(std::ostream& out, const Subjects& subjects) {
  write_line(out, {subjects.headings, {"in_station", "in_orbit", "probability"}});
  for (const Subject& subject : subjects.each) {
    const auto& shares = subject.distributions->station_by_orbit;
    for (std::size_t station = 0; station < shares.size(); ++station) {
      for (std::size_t orbit = 0; orbit < shares[station].size(); ++orbit) {
        write_line(
            out, {subject.label, {std::to_string(station), std::to_string(orbit), csv_number(shares[station][orbit])}});
      }
    }
  }
}

void write_by_state(std::ostream& out, const BusyByState& by_state) {
  const std::size_t states = by_state.mean_busy.size();
  Cells headings{"state", "mean_busy"};
  for (std::size_t state = 0; state < states; ++state) headings.push_back(fmt::format("covariance_{}", state));
  write_line(out, {headings});
  for (std::size_t state = 0; state < states; ++state) {
    write_line(out, {{std::to_string(state), csv_number(by_state.mean_busy[state])},
                     mapped(by_state.covariance[state], csv_number)});
  }
}

void write_holdout(std::ostream& out, const Holdout& holdout, const Scenario& scenario) {
  const PeriodColumns periods{period_clock(scenario.system, 0).has_value()};
  const SettingColumns settings(mapped(holdout.periods, [](const HeldOut& one) { return Row{one.settings, {}, {}}; }));
  write_line(out, {periods.headings(), settings.headings(), {"met"}, limit_headings(), {"value"}});
  for (const HeldOut& one : holdout.periods) {
    write_line(out, {periods.cells(period_start(scenario.system, one.period), one.period, scenario),
                     settings.cells(one.settings),
                     {flag_cell(one.met)},
                     limit_cells(one.tightest),
                     {std::isfinite(one.value) ? csv_number(one.value) : ""}});
  }
}

void write_constraints(std::ostream& out, std::span<const ConstraintReport> reports) {
  write_line(out, {{"variant"}, limit_headings(), {"in_periods", "value", "low", "high", "slack", "binds"}});
  for (const ConstraintReport& report : reports) {
    const std::optional<double>& share = report.constraint.in_periods;
    Cells figures(4);
    if (const auto& value = report.value) {
      figures = {csv_number(value->value), csv_number(value->low), csv_number(value->high), csv_number(report.slack)};
    }
    write_line(out, {{csv_text(report.variant)},
                     limit_cells(report.constraint),
                     {share ? csv_number(*share) : ""},
                     figures,
                     {flag_cell(report.binds)}});
  }
}

void write_what_ifs(std::ostream& out, std::span<const WhatIf> what_ifs) {
  const MetricColumns metrics{metrics_of(mapped(what_ifs, &WhatIf::row))};
  write_line(out, {Cells{"name", "status"}, metrics.headings()});
  for (const WhatIf& one : what_ifs) {
    write_line(out, {{csv_text(one.variant.name)}, status_cell(one.row), metrics.cells(one.row.metrics)});
  }
}

}  // namespace nstar::core::csv
