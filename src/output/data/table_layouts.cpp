#include "output/data/table_layouts.hpp"

#include "model/periods.hpp"
#include "output/summary/distributions.hpp"

namespace nstar::core::csv {
namespace {

Cells limit_headings() { return {"metric", "bound", "limit"}; }
Cells limit_cells(const Constraint& constraint) {
  return {name(constraint.metric), constraint.is_max() ? "max" : "min", number_cell(constraint.limit)};
}

/// The columns that say which period a line is about.
struct PeriodColumns {
  bool with_clock = false;

  [[nodiscard]] Cells headings() const { return with_clock ? Cells{"start", "clock"} : Cells{"start"}; }

  [[nodiscard]] Cells cells(double start, std::size_t period, const Scenario& scenario) const {
    Cells cells{number_cell(start)};
    if (with_clock) cells.emplace_back(period_clock(scenario.system, period).value_or(""));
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

void write_metrics(const Lines& out, const Subjects& subjects) {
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
                       column.cells(compared->relative_difference, true),
                       {std::string(verdict == compared->verdicts.end() ? "" : name(verdict->second))}});
    }
  }
}

void write_intervals(const Lines& out, const Subjects& subjects) {
  const MetricColumns metrics = columns_of_slices(subjects, &Subject::intervals);
  const auto has_clock = [](const Subject& subject) { return clocked_timeline(*subject.scenario).has_value(); };
  const IntervalColumns intervals{*subjects.each.front().scenario, true, std::ranges::any_of(subjects.each, has_clock)};
  write_line(out, {subjects.headings, intervals.headings(), {"status"}, metrics.headings(), intervals.last_headings()});
  for (const Subject& subject : subjects.each) {
    for (const IntervalRow& interval : subject.intervals) {
      if (!is_in_data(interval, *subject.scenario)) continue;
      write_line(out, {subject.label, intervals.cells(interval, *subject.scenario), status_cell(interval.row),
                       metrics.cells(interval.row.metrics), intervals.last_cells(interval, *subject.scenario)});
    }
  }
}

void write_days(const Lines& out, const Subjects& subjects) {
  const MetricColumns metrics = columns_of_slices(subjects, &Subject::days);
  const DayColumns days(*subjects.each.front().scenario);
  write_line(out, {subjects.headings, {"start"}, days.headings(), {"arrivals", "status"}, metrics.headings()});
  for (const Subject& subject : subjects.each) {
    for (const DayRow& day : subject.days) {
      const Timeline timeline(*subject.scenario);
      const double start = timeline.start_of(day.intervals.first);
      write_line(out, {subject.label,
                       {number_cell(start)},
                       days.cells(start, *subject.scenario),
                       {number_cell(arrivals_in(timeline.profile(), day.intervals))},
                       status_cell(day.row),
                       metrics.cells(day.row.metrics)});
    }
  }
}

void write_roster(const Lines& out, const Subjects& subjects) {
  const Scenario& baseline = *subjects.each.front().scenario;
  const DayColumns days(baseline);
  const auto if_clock = [&](const Cell& cell) { return clocked_timeline(baseline) ? Cells{cell} : Cells{}; };
  write_line(out,
             {subjects.headings, {"shift", "start"}, if_clock("clock"), days.headings(), {"length", "count", "cost"}});
  for (const Subject& subject : subjects.each) {
    const Scenario& scenario = *subject.scenario;
    for (const auto& [shift, count] : subject.shifts) {
      const ShiftType& type = scenario.plan.shifts.value().each[shift.type];
      const double start = Timeline(scenario).start_of(shift.start);
      const double cost = staffing::wage_of(type, scenario) * static_cast<double>(count);
      write_line(out, {subject.label,
                       {type.name, number_cell(start)},
                       if_clock(clock_cell(scenario, start)),
                       days.cells(start, scenario),
                       {number_cell(type.length), count_cell(count), number_cell(cost)}});
    }
  }
}

void write_periods(const Lines& out, const Subjects& subjects) {
  const MetricColumns metrics = columns_of_slices(subjects, &Subject::periods);
  const auto has_clock = [](const Subject& subject) { return period_clock(subject.scenario->system, 0).has_value(); };
  const PeriodColumns periods{std::ranges::any_of(subjects.each, has_clock)};
  write_line(out, {subjects.headings, periods.headings(), {"arrivals", "status"}, metrics.headings()});
  for (const Subject& subject : subjects.each) {
    for (std::size_t i = 0; i < subject.periods.size(); ++i) {
      const PeriodRow& period = subject.periods[i];
      write_line(out, {subject.label,
                       periods.cells(period.start, i, *subject.scenario),
                       {number_cell(period.arrivals)},
                       status_cell(period.row),
                       metrics.cells(period.row.metrics)});
    }
  }
}

void write_counts(const Lines& out, const Subjects& subjects, CountsOf counts) {
  write_line(out, {subjects.headings, Cells{"count", "probability", "cumulative"}});
  for (const Subject& subject : subjects.each) {
    const std::vector<double>& shares = subject.distributions->*counts;
    double at_most = 0;
    for (std::size_t count = 0; count < shares.size(); ++count) {
      at_most = std::min(at_most + shares[count], 1.0);
      write_line(out, {subject.label, {count_cell(count), number_cell(shares[count]), number_cell(at_most)}});
    }
  }
}

void write_times(const Lines& out, const Subjects& subjects, TimesOf times) {
  write_line(out, {subjects.headings, {"from", "to", "probability"}});
  for (const Subject& subject : subjects.each) {
    const std::optional<TimeHistogram>& histogram = subject.distributions->*times;
    if (!histogram) continue;
    const auto write_bin = [&](double from, double to, double share) {
      write_line(out, {subject.label, {number_cell(from), number_cell(to), number_cell(share)}});
    };
    const std::vector<double>& edges = histogram->edges;
    write_bin(0, 0, histogram->zero);
    for (std::size_t i = 0; i + 1 < edges.size(); ++i) write_bin(edges[i], edges[i + 1], histogram->probabilities[i]);
    write_bin(edges.empty() ? 0 : edges.back(), infinity, histogram->overflow);
  }
}

void write_cumulative_times(const Lines& out, const Subjects& subjects, TimesOf times) {
  write_line(out, {subjects.headings, Cells{"time", "cumulative"}});
  for (const Subject& subject : subjects.each) {
    const std::optional<TimeHistogram>& histogram = subject.distributions->*times;
    if (!histogram) continue;
    const CumulativeTimes curve = cumulative_of(*histogram);
    for (std::size_t i = 0; i < curve.times.size(); ++i)
      write_line(out, {subject.label, {number_cell(curve.times[i]), number_cell(curve.probabilities[i])}});
  }
}

void write_station_by_orbit(const Lines& out, const Subjects& subjects) {
  write_line(out, {subjects.headings, {"in_station", "in_orbit", "probability"}});
  for (const Subject& subject : subjects.each) {
    const auto& shares = subject.distributions->station_by_orbit;
    for (std::size_t station = 0; station < shares.size(); ++station) {
      for (std::size_t orbit = 0; orbit < shares[station].size(); ++orbit) {
        write_line(out, {subject.label, {count_cell(station), count_cell(orbit), number_cell(shares[station][orbit])}});
      }
    }
  }
}

void write_by_state(const Lines& out, const BusyByState& by_state) {
  const std::size_t states = by_state.mean_busy.size();
  Cells headings{"state", "mean_busy"};
  for (std::size_t state = 0; state < states; ++state) headings.emplace_back(fmt::format("covariance_{}", state));
  write_line(out, {headings});
  for (std::size_t state = 0; state < states; ++state) {
    write_line(out, {{count_cell(state), number_cell(by_state.mean_busy[state])},
                     mapped(by_state.covariance[state], number_cell)});
  }
}

void write_holdout(const Lines& out, const Holdout& holdout, const Scenario& scenario) {
  const PeriodColumns periods{period_clock(scenario.system, 0).has_value()};
  const SettingColumns settings(mapped(holdout.periods, [](const HeldOut& one) { return Row{one.settings, {}, {}}; }));
  write_line(out, {periods.headings(), settings.headings(), {"met"}, limit_headings(), {"value"}});
  for (const HeldOut& one : holdout.periods) {
    write_line(out, {periods.cells(period_start(scenario.system, one.period), one.period, scenario),
                     settings.cells(one.settings),
                     {flag_cell(one.met)},
                     limit_cells(one.tightest),
                     {std::isfinite(one.value) ? number_cell(one.value) : Cell()}});
  }
}

void write_constraints(const Lines& out, std::span<const ConstraintReport> reports) {
  write_line(out, {{"variant"}, limit_headings(), {"in_periods", "value", "low", "high", "slack", "binds"}});
  for (const ConstraintReport& report : reports) {
    const std::optional<double>& share = report.constraint.in_periods;
    Cells figures(4);
    if (const auto& value = report.value) {
      figures = {number_cell(value->value), number_cell(value->low), number_cell(value->high),
                 number_cell(report.slack)};
    }
    write_line(out, {{Cell(report.variant)},
                     limit_cells(report.constraint),
                     {share ? number_cell(*share) : Cell()},
                     figures,
                     {flag_cell(report.binds)}});
  }
}

void write_what_ifs(const Lines& out, std::span<const WhatIf> what_ifs) {
  const MetricColumns metrics{metrics_of(mapped(what_ifs, &WhatIf::row))};
  write_line(out, {Cells{"name", "status"}, metrics.headings()});
  for (const WhatIf& one : what_ifs) {
    write_line(out, {{Cell(one.variant.name)}, status_cell(one.row), metrics.cells(one.row.metrics)});
  }
}

}  // namespace nstar::core::csv
