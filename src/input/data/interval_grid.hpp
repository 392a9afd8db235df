// From the arrivals that a file shows to a rate for each interval, with days or weeks folded onto one another.
#pragma once

#include <optional>
#include <vector>

#include "input/data/coverage.hpp"
#include "model/system.hpp"

namespace nstar::core::input {

/// Times are in microseconds, from a Monday's midnight where the file has dates. With no unit, 1 counts as a second.
struct Observed {
  /// Ascending.
  std::vector<double> times;
  /// For each time; empty if each is one arrival.
  std::vector<double> counts = {};
  std::vector<Span> spans = {};
  /// The time of the rows that were skipped. Arrivals came then too, at an unknown rate.
  std::vector<Span> gaps = {};
};

/// Refuses more than a profile may have.
void check_intervals(double count);

class IntervalGrid {
 public:
  /// In microseconds.
  struct Lengths {
    /// The scenario's unit.
    double unit = 0;
    double interval = 0;
    /// The day or the week; 0 if nothing is folded.
    double fold = 0;
  };

  /// What was observed must have a span, and outlive the grid.
  IntervalGrid(const Observed& observed, Lengths lengths);

  /// When the first interval begins; under a fold, how far into the day or week.
  [[nodiscard]] double origin() const { return origin_; }

  /// The time must be one that was observed.
  [[nodiscard]] std::size_t interval_at(double time) const;

  /// The rates and open times. `interval` is in the scenario's unit. A fold that `repeats` is filled up with closed
  /// time.
  [[nodiscard]] Profile rates(double interval, bool repeats) const;

  /// The cv of the days' volumes, if they differ more than Poisson arrivals at these rates would.
  [[nodiscard]] std::optional<double> excess_cv(const std::vector<double>& rates) const;

 private:
  [[nodiscard]] double phase(double time) const;
  /// Calls visit(interval, length) for each part of the span.
  template <class Visit>
  void split(const Span& span, const Visit& visit) const;

  const Observed& observed_;
  double unit_;
  double interval_;
  double fold_;
  double origin_;
};

}  // namespace nstar::core::input
