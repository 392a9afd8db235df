// Which setting is cheapest within the constraints, and what does it save against today's?
#pragma once

#include <optional>
#include <vector>

#include "optimize/findings.hpp"
#include "study/periods.hpp"
#include "study/study.hpp"

namespace nstar::core {

/// The best setting with its policy taken away.
struct AlwaysOn {
  Row row;
  /// Its cost less the best setting's, paired. Negative if never switching off is cheaper.
  Estimate extra_cost;
};

/// How a setting that was tuned to one log is likely to fare on others like it.
struct Outlook {
  /// Of the resampled logs, the share on which the best setting meets every limit.
  double share_met = 0;
  std::size_t logs = 0;
};

/// The answer under more load, from a short run.
struct Busier {
  /// 0.1 for 10% more arrivals. A log is replayed that much faster.
  double growth = 0;
  /// With no metrics if it is unstable.
  Row row;
  std::vector<PeriodRow> periods;
};

/// Best, baseline and closest have every metric, from a run that decided nothing.
struct OptimizeResult : ResultBase, Findings {
  /// Baseline less best, in cost per time, paired.
  std::optional<Estimate> saving;
  /// Whether `best` is the baseline because the search found nothing cheaper. It may then lie outside the search.
  bool keeps_baseline = false;
  /// Only when the best setting has a policy.
  std::optional<AlwaysOn> always_on;
  /// Of the best setting or else the closest, and of today's, where the arrivals have a period.
  std::vector<PeriodRow> answer_periods;
  std::vector<PeriodRow> baseline_periods;
  /// The answer under each variant that `robust` names.
  std::vector<WhatIf> robust;
  /// Only for a best setting with constraints, on a trace with no period.
  std::optional<Outlook> outlook;
  /// Only for a best setting.
  std::optional<Busier> busier;
  /// The part of `customers` that went into choosing; the rest went into the reported figures.
  Count search_customers = 0;
};

/// Throws ScenarioError if there is nothing to search, or nothing would hold a searched field back.
OptimizeResult optimize(const Scenario& scenario, const StudyOptions& options);

/// One of the equal stretches into which a log or a profile is cut for a chart. Its row has `mean_wait`
/// and the constrained metrics, where they have a value.
struct Stretch {
  double start = 0;
  double end = 0;
  double arrival_rate = 0;
  /// The mean number that are not off.
  double servers_on = 0;
  Row row;
};

/// From one short run. Empty for arrivals that go on for ever.
std::vector<Stretch> stretches_of(Scenario scenario, const StudyOptions& options);

/// A search runs its candidates for different lengths, and skips most settings. These rows come from short runs of one
/// length on common random numbers, so they make smooth curves. They decide nothing.
struct Surroundings {
  /// For each of the first few searched fields, rows along it in rising order, with the others at the answer.
  std::vector<std::vector<Row>> curves;
  /// Rows over two searched fields, N1 and N2 if both are searched; empty if there is only one.
  std::vector<Row> grid;
  /// With the arrival rate 20% and 10% lower, as given, and 10% and 20% higher. A row's one setting is that change, in
  /// percent. Today's are empty if it is the answer, or there is none.
  std::vector<Row> answer_by_load;
  std::vector<Row> today_by_load;
  /// Through a trace or a profile; empty for other arrivals. Today's is empty as above.
  std::vector<Stretch> answer_by_time;
  std::vector<Stretch> today_by_time;
};

/// Around the best setting, or else the closest. Empty if there is neither, or the search was interrupted.
Surroundings surroundings_of(const OptimizeResult& result, const StudyOptions& options);

}  // namespace nstar::core
