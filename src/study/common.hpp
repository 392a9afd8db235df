// The steps that every command's study shares.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "oracle/precision.hpp"
#include "study/study.hpp"

namespace nstar::core {

/// For the method in the options.
std::unique_ptr<Oracle> make_oracle(const Scenario& scenario, const StudyOptions& options);

/// What a row of a sweep, or a candidate, reports. Sorted, and always with the constrained metrics.
std::vector<Metric> row_metrics(const Scenario& scenario, const StudyOptions& options);

/// Every metric, with those that a constraint or the options name. Sorted.
std::vector<Metric> full_metrics(const Scenario& scenario, const StudyOptions& options);

/// When a study's run is long enough. row_metrics and full_metrics both hold every metric of this goal.
PrecisionGoal precision_goal(const Scenario& scenario, const StudyOptions& options);

/// Removes and returns the metrics that would rule out the fastest engine, unless the run's length depends on them.
std::vector<Metric> take_slow_metrics(std::vector<Metric>& metrics, const PrecisionGoal& goal);

/// The slow metrics come from a second run of the first eighth of the customers. On the event engine that takes about
/// as long as the whole run does on another. Of a long run they get less, as no precision is promised for them.
inline Count slow_run_length(Count main_length) {
  return std::clamp<Count>(main_length / 8, 1, 250'000 + main_length / 128);
}

/// Throws ScenarioError if the file leaves a searched field without a value, so that there is no one system.
void require_complete(const Scenario& scenario);

/// For a command that judges whole runs only: throws NotSupported for a limit on each interval or day of a profile.
void require_limits_over_run(const Scenario& scenario, std::string_view command);

/// Throws the fault, if there is one, as a ScenarioError.
void require_no_fault(const std::optional<Fault>& fault);

/// For a later step of a study: its progress counts on from the customers of the steps before.
StudyOptions counting_from(Count customers_before, StudyOptions options);

/// The common part of a result, once the runs are over. It warns of an interruption, of `max_customers` (when the
/// precision was not met) and of a trace's intervals.
ResultBase result_base(const Scenario& scenario, const StudyOptions& options, const Oracle& oracle, bool precision_met);

/// Warns if one gap is most of a trace, as a stray time makes it.
void warn_of_long_lull(ResultBase& result);

/// Warns where a rota or opening hours may not fit the arrivals as the user thinks.
void warn_of_hours(ResultBase& result);

/// Adds a warning, unless the result has it already.
void warn(ResultBase& result, std::string warning);
inline void add_warnings(ResultBase& result, const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) warn(result, warning);
}

/// The experiment's own warnings about a candidate, and one if it meets a limit on waits by dropping customers.
std::vector<std::string> warnings_about(const Experiment& experiment, CandidateId candidate,
                                        std::span<const Constraint> constraints);

/// What that needs in the request.
inline std::vector<Metric> metrics_for_warnings() {
  return {{MetricKind::loss_probability}, {MetricKind::abandon_probability}};
}

/// Warns of each metric that the options name and no row has.
void warn_of_missing_metrics(ResultBase& result, const StudyOptions& options, std::span<const Row> rows);

}  // namespace nstar::core
