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
};

struct Subjects {
  /// Those of the labels.
  Cells headings;
  std::vector<Subject> each{};
};

using CountsOf = std::vector<double> Distributions::*;
using TimesOf = std::optional<TimeHistogram> Distributions::*;

/// A line for each metric.
void write_metrics(std::ostream& out, const Subjects& subjects);
void write_intervals(std::ostream& out, const Subjects& subjects);
void write_periods(std::ostream& out, const Subjects& subjects);

// Every subject of these must have distributions.
void write_counts(std::ostream& out, const Subjects& subjects, CountsOf counts);
void write_times(std::ostream& out, const Subjects& subjects, TimesOf times);
void write_station_by_orbit(std::ostream& out, const Subjects& subjects);

void write_by_state(std::ostream& out, const BusyByState& by_state);
void write_holdout(std::ostream& out, const Holdout& holdout, const Scenario& scenario);
void write_constraints(std::ostream& out, std::span<const ConstraintReport> reports);
void write_what_ifs(std::ostream& out, std::span<const WhatIf> what_ifs);

}  // namespace nstar::core::csv
