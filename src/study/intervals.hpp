// The figures of each interval of a profile.
#pragma once

#include <span>
#include <vector>

#include "model/days.hpp"
#include "oracle/oracle.hpp"
#include "study/study.hpp"

namespace nstar::core {

/// Time metrics cover the interval's time, and customer metrics those who first arrive in it.
struct IntervalRow {
  double start = 0;
  double arrival_rate = 0;
  Count servers = 0;
  /// Its status is against the limits that are not for a longer span. With no arrivals it has nobody to fail.
  Row row;
  bool is_closed = false;
};

struct DayRow {
  IntervalRange intervals;
  /// Its status is against the limits that are over each day.
  Row row;
};

/// Each interval keeps tallies of its own, so their number is bounded. This is a week in steps of one minute.
inline constexpr std::size_t most_reported_intervals = 10'080;

/// Whether the arrivals are a profile whose intervals are few enough to report.
bool reports_intervals(const System& system);

/// A row for each interval of the system's profile, with this status and no figures.
std::vector<IntervalRow> blank_intervals(const System& system, Status status);

/// A row for each interval, from an experiment whose request has `by_interval`.
std::vector<IntervalRow> read_intervals(const Experiment& experiment, CandidateId candidate, const Scenario& scenario,
                                        std::span<const Metric> metrics);

/// The same for each day. There are none for a single day, unless a limit is over it.
std::vector<DayRow> read_days(const Experiment& experiment, CandidateId candidate, const Scenario& scenario,
                              std::span<const Metric> metrics);

/// Whether a request for every metric must have `by_interval`, for the rows or for a limit. Throws NotSupported if the
/// limit needs more intervals than can be kept apart.
bool needs_slices(const Scenario& scenario);

/// Against each limit over its own span, which is the whole run unless it names another.
Status status_over_spans(const Experiment& experiment, CandidateId candidate, const Scenario& scenario,
                         double confidence);

/// The rows of a candidate that has run, with the warnings that a profile calls for; none for other arrivals. Unless
/// needs_slices, the same customers are run again without the percentiles that no constraint names.
std::vector<IntervalRow> interval_rows(ResultBase& result, Oracle& oracle, const Experiment& experiment,
                                       CandidateId candidate, const Scenario& scenario,
                                       std::span<const Metric> metrics);

/// Warns if the days of a folded log differ more than `volume_cv` says.
void warn_of_uneven_days(ResultBase& result, const System& system);

}  // namespace nstar::core
