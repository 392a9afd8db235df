// Cutting logged traffic into periods.
#pragma once

#include <optional>

#include "input/data/coverage.hpp"
#include "input/data/timed_rows.hpp"

namespace nstar::core::input {

/// Times here are microseconds after the earliest row. With no unit, 1 counts as a second.
class PeriodCutter {
 public:
  /// The times must still have their clocks as they were read. `length` is in the scenario's unit.
  PeriodCutter(const LoggedTimes& times, double length, TimeUnit unit);

  /// The time of a row.
  [[nodiscard]] double time_of(std::size_t row) const;

  /// Finds the periods of data that cover this span, without a first or last one that is less than half covered.
  /// Returns the span of those that are kept.
  Span cut(Span covered, bool has_row_at_end);

  /// After cut. Time 0 becomes `origin`, and `rows` are the ascending times of the arrivals or intervals that are kept.
  [[nodiscard]] Periods periods(double origin, const std::vector<double>& rows) const;

  [[nodiscard]] double in_scenario_unit(double microseconds) const { return microseconds / unit_; }

 private:
  struct ClockChange {
    /// The last row on the old clock, and the first on the new.
    Span between;
    /// How far the new clock is ahead of that of the earliest row.
    double ahead = 0;
  };

  void find_clock_changes();
  /// The moment at which the log's clock shows this long after what it showed at the earliest row.
  [[nodiscard]] double moment_of(double reading) const;
  [[nodiscard]] std::string clock_at(double reading) const;

  const LoggedTimes& times_;
  double given_length_;
  double day_;
  /// The scenario's unit, and a period.
  double unit_;
  double length_;
  bool starts_at_midnight_;
  LoggedTimes::Scale scale_;
  std::size_t earliest_ = 0;
  /// What the clock showed then, in microseconds since 1970.
  std::int64_t first_reading_ = 0;
  std::vector<ClockChange> changes_;
  /// What the clock shows at each edge, counted as in moment_of.
  std::vector<double> readings_;
  std::vector<std::string> warnings_;
};

struct LoggedPeriods {
  Periods periods;
  /// From the start of the first period to the first arrival, in the scenario's unit.
  double lead = 0;
};

/// The periods of a trace. Takes out the rows of those that are left out.
LoggedPeriods keep_whole_periods(TimedRows& timed, double length, TimeUnit unit);

}  // namespace nstar::core::input
