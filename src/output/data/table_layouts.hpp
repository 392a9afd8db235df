// The columns and lines of each kind of table that has a name.
#pragma once

#include "output/data/csv_columns.hpp"

namespace nstar::core::csv {

/// What the lines of a table may be about: a variant, a row of a sweep, a time. Whatever it lacks is empty or null.
struct Subject {
  /// The cells that open each of its lines.
  Cells label;
  const Scenario* scenario = nullptr;
  const Metrics* metrics = nullptr;
  std::span<const IntervalRow> intervals{};
  std::span<const PeriodRow> periods{};
  const Distributions* distributions = nullptr;
  const ComparedVariant* compared = nullptr;
  std::span<const DayRow> days{};
  std::span<const staffing::ChosenShifts::Line> shifts{};
};

struct Subjects {
  /// Those of the labels.
  Cells headings;
  std::vector<Subject> each{};
};

using CountsOf = std::vector<double> Distributions::*;
using TimesOf = std::optional<TimeHistogram> Distributions::*;

/// A line for each metric.
void write_metrics(const Lines& out, const Subjects& subjects);
void write_intervals(const Lines& out, const Subjects& subjects);
void write_days(const Lines& out, const Subjects& subjects);
void write_roster(const Lines& out, const Subjects& subjects);
void write_periods(const Lines& out, const Subjects& subjects);

// Every subject of these must have distributions.
void write_counts(const Lines& out, const Subjects& subjects, CountsOf counts);
void write_times(const Lines& out, const Subjects& subjects, TimesOf times);
void write_cumulative_times(const Lines& out, const Subjects& subjects, TimesOf times);
void write_station_by_orbit(const Lines& out, const Subjects& subjects);

void write_by_state(const Lines& out, const BusyByState& by_state);
void write_holdout(const Lines& out, const Holdout& holdout, const Scenario& scenario);
void write_constraints(const Lines& out, std::span<const ConstraintReport> reports);
void write_what_ifs(const Lines& out, std::span<const WhatIf> what_ifs);

}  // namespace nstar::core::csv
