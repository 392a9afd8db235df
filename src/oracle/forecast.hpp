// From a replay to the traffic to come, where the arrivals have periods.
#pragma once

#include <optional>

#include "oracle/oracle.hpp"
#include "stats/period_sample.hpp"

namespace nstar::core {

/// What a result reports of a metric: its long run over the periods to come, or with no periods what was measured.
/// Longer runs do not narrow the variation between periods, so nothing that lengthens them may go by this.
std::optional<Measured> forecast(const Experiment& experiment, CandidateId candidate, const Metric& metric,
                                 double confidence);

/// Nullopt if the arrivals have no periods, or the metric has no value.
std::optional<PeriodSample> period_sample(const Experiment& experiment, CandidateId candidate, const Metric& metric);

/// In one period of the log. The metric must have a value over the whole of it.
std::optional<Measured> measure_in_period(const Experiment& experiment, CandidateId candidate, const Metric& metric,
                                          std::size_t period);

}  // namespace nstar::core
