// How do the variants differ from the baseline?
#pragma once

#include <map>
#include <string_view>
#include <vector>

#include "study/intervals.hpp"
#include "study/periods.hpp"
#include "study/study.hpp"

namespace nstar::core {

/// What the interval of a difference shows. `higher` and `lower` are for metrics with no good direction, and `same`
/// for a difference that is exactly 0.
enum class Verdict { better, worse, higher, lower, same, unclear };

std::string_view name(Verdict verdict);

struct ComparedVariant {
  Variant variant;
  /// Has settings only if it was tuned first. Its status is against the variant's own constraints.
  Row row;
  /// Variant less baseline, paired, for each metric that both have a value for.
  Metrics difference{};
  /// The same as a share of the baseline's value, where that is clear of 0.
  Metrics relative_difference{};
  std::map<Metric, Verdict> verdicts{};
  /// For a profile.
  std::vector<IntervalRow> intervals{};
  /// For arrivals with a period.
  std::vector<PeriodRow> periods{};
  /// How far its run went.
  Count reached = 0;
};

struct CompareResult : ResultBase {
  /// The baseline first.
  std::vector<ComparedVariant> variants;
  /// For a short summary: the cost, what customers notice, and whatever is constrained or named in the options.
  std::vector<Metric> main_metrics;
  /// One for each variant, if the options ask for them.
  std::vector<Distributions> distributions{};
};

/// A fault of one of the scenarios that are compared, which are counted from 0.
class VariantError : public ScenarioError {
 public:
  VariantError(Fault fault, std::size_t index) : ScenarioError(std::move(fault)), index_(index) {}
  [[nodiscard]] std::size_t index() const { return index_; }

 private:
  std::size_t index_;
};

/// Throws the error on as one of a scenario that was compared with its own variants, and names the variant at fault.
[[noreturn]] void blame_variant(const VariantError& error, const Scenario& scenario);

/// Compares each scenario with the first, whose run settings hold for all. Throws VariantError if one lacks a value for
/// a searched field or has another time unit, and if none is stable.
CompareResult compare(const std::vector<Variant>& scenarios, const StudyOptions& options);

/// For a report: the distributions of the first few variants, from further runs unless the result has them. Those of
/// a variant that has no figures, or is too large to solve, are empty.
std::vector<Distributions> distributions_of_first(const CompareResult& result, std::size_t most,
                                                  const Resources& resources);

/// Compares the scenario's variants with it. Throws ScenarioError if it has none.
CompareResult compare(const Scenario& scenario, const StudyOptions& options);

}  // namespace nstar::core
