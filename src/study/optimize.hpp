// Which setting is cheapest within the constraints, and what does it save against today's?
#pragma once

#include <optional>
#include <vector>

#include "optimize/findings.hpp"
#include "study/study.hpp"

namespace nstar::core {

/// The best setting with its policy taken away.
struct AlwaysOn {
  Row row;
  /// Its cost less the best setting's, paired. Negative if never switching off is cheaper.
  Estimate extra_cost;
};

/// Best, baseline and closest have every metric, from a run that decided nothing.
struct OptimizeResult : ResultBase, Findings {
  /// Baseline less best, in cost per time, paired.
  std::optional<Estimate> saving;
  /// Whether `best` is the baseline because the search found nothing cheaper. It may then lie outside the search.
  bool keeps_baseline = false;
  /// Only when the best setting has a policy.
  std::optional<AlwaysOn> always_on;
  /// The part of `customers` that went into choosing; the rest went into the reported figures.
  Count search_customers = 0;
};

/// Throws ScenarioError if there is nothing to search, or nothing would hold a searched field back.
OptimizeResult optimize(const Scenario& scenario, const StudyOptions& options);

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
};

/// Around the best setting, or else the closest. Empty if there is neither, or the search was interrupted.
Surroundings surroundings_of(const OptimizeResult& result, const StudyOptions& options);

}  // namespace nstar::core
