// The tallies of each period of a log, and what is read from them.
#pragma once

#include <optional>
#include <vector>

#include "stats/derive.hpp"
#include "stats/period_sample.hpp"

namespace nstar::core {

class PeriodTallies {
 public:
  /// The system must have periods. It and its traits must outlive this.
  PeriodTallies(const System& system, const Traits& traits);

  /// Adds one tally for each period, from replications of this group.
  void add(std::size_t group, const std::vector<Tally>& periods);
  /// The same for one pass over a resampled log. There must be group_count of those in the end, or none.
  void add_resample(const std::vector<Tally>& periods) { resamples_.push_back(periods); }

  /// In one period, with simulation noise as its error.
  [[nodiscard]] std::optional<Measured> measure(const Metric& metric, std::size_t period) const;

  /// `replayed` is the metric over the whole log.
  [[nodiscard]] PeriodSample sample(const Metric& metric, const Measured& replayed) const;

  /// Over the periods to come. The bounds of a percentile are made to be right at this confidence.
  [[nodiscard]] std::optional<Measured> forecast(const Metric& metric, const Measured& replayed,
                                                 double confidence) const;

 private:
  [[nodiscard]] PeriodValue value_of(const Metric& metric, Groups groups) const;
  [[nodiscard]] std::optional<Measured> forecast_percentile(const Metric& metric, const Measured& replayed,
                                                            double confidence) const;

  const System& system_;
  const Traits& traits_;
  /// By period, then group.
  std::vector<std::vector<Tally>> periods_;
  /// By resample, then period.
  std::vector<std::vector<Tally>> resamples_;
  Tally all_;
};

}  // namespace nstar::core
