// Which setting is cheapest within the constraints, and what does it save against today's?
#pragma once

#include <optional>

#include "optimize/findings.hpp"
#include "study/options.hpp"
#include "study/result.hpp"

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

}  // namespace nstar::core
