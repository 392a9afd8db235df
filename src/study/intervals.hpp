// The figures of each interval of a profile.
#pragma once

#include <span>
#include <vector>

#include "oracle/oracle.hpp"
#include "study/study.hpp"

namespace nstar::core {

/// Time metrics cover the interval's time, and customer metrics those who first arrive in it.
struct IntervalRow {
  double start = 0;
  double arrival_rate = 0;
  Count servers = 0;
  /// An interval with no arrivals has nobody to fail, and is feasible.
  Row row;
};

/// Each interval keeps tallies of its own, so their number is bounded. This is a week in steps of one minute.
inline constexpr std::size_t most_reported_intervals = 10'080;

/// Whether the arrivals are a profile whose intervals are few enough to report.
bool reports_intervals(const System& system);

/// Whether a request for every metric should have `by_interval`. Percentiles take about a megabyte an interval.
bool slices_every_metric(const System& system);

/// A row for each interval of the system's profile, with this status and no figures.
std::vector<IntervalRow> blank_intervals(const System& system, Status status);

/// A row for each interval, from an experiment whose request has `by_interval`.
std::vector<IntervalRow> read_intervals(const Experiment& experiment, CandidateId candidate, const Scenario& scenario,
                                        std::span<const Metric> metrics);

/// The rows of a candidate that has run, with the warnings that a profile calls for; none for other arrivals. Unless
/// slices_every_metric, the same customers are run again without the percentiles that no constraint names.
std::vector<IntervalRow> interval_rows(ResultBase& result, Oracle& oracle, const Experiment& experiment,
                                       CandidateId candidate, const Scenario& scenario,
                                       std::span<const Metric> metrics);

/// Warns if the days of a folded log differ more than `volume_cv` says.
void warn_of_uneven_days(ResultBase& result, const System& system);

}  // namespace nstar::core
