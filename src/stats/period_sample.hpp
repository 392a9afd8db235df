// What a sample of periods says about those to come.
// docs/background/method.md has the reasons, and the measured results.
#pragma once

#include <optional>
#include <vector>

#include "model/scenario.hpp"
#include "stats/measured.hpp"

namespace nstar::core {

struct PeriodValue {
  double value = 0;
  /// How much the period has of what the metric averages over; 0 if it has no value.
  double weight = 0;
  /// The variance of one real period about the value, which is a mean over the draws of service times and the like.
  double noise = 0;
};
using PeriodValues = std::vector<PeriodValue>;

/// One metric, period by period.
struct PeriodSample {
  Metric metric;
  /// Over all the periods of the log, with simulation noise as its error.
  Measured replayed;
  PeriodValues periods;
  /// With too few periods, the same for each of group_count logs that were resampled from them.
  std::vector<PeriodValues> resamples = {};
  /// If no period shows some event, such as a wait, what one would add to the metric or take from it.
  double rare_above = 0;
  double rare_below = 0;
};

/// The periods from `first` up to but not including `end`.
struct PeriodRange {
  std::size_t first = 0;
  std::size_t end = 0;

  bool operator==(const PeriodRange&) const = default;
  [[nodiscard]] bool contains(std::size_t period) const { return period >= first && period < end; }
};

/// The metric over all the periods to come. Its error is the variation between periods, so a difference of two is
/// paired by period. Nullopt if too few periods have a value.
std::optional<Measured> long_run(const PeriodSample& sample, PeriodRange left_out = {});

/// Holds samples against limits. Each limit must be in its linear_form, and on the sample's metric.
class PeriodRule {
 public:
  explicit PeriodRule(double confidence) : confidence_(confidence), risk_(1 - confidence) {}

  /// The figure that must be inside the limit for it to hold on the periods to come: a confidence bound on the long
  /// run, or for `in_periods` a bound on the next period. Its error is simulation noise, which longer runs remove.
  [[nodiscard]] std::optional<Measured> bound(const PeriodSample& sample, const Constraint& limit,
                                              PeriodRange left_out = {}) const;

  /// Whether the periods show that the limit will not hold.
  [[nodiscard]] bool refutes(const PeriodSample& sample, const Constraint& limit) const;

 private:
  double confidence_;
  Risk risk_;
};

}  // namespace nstar::core
