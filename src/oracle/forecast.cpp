#include "oracle/forecast.hpp"

#include "stats/period_tallies.hpp"

namespace nstar::core {

std::optional<Measured> forecast(const Experiment& experiment, CandidateId candidate, const Metric& metric,
                                 double confidence) {
  const std::optional<Measured> replayed = experiment.measure(candidate, metric, {});
  const PeriodTallies* periods = experiment.periods(candidate);
  return replayed && periods != nullptr ? periods->forecast(metric, *replayed, confidence) : replayed;
}

std::optional<PeriodSample> period_sample(const Experiment& experiment, CandidateId candidate, const Metric& metric) {
  const PeriodTallies* periods = experiment.periods(candidate);
  const auto replayed = periods != nullptr ? experiment.measure(candidate, metric, {}) : std::nullopt;
  if (!replayed) return {};
  return periods->sample(metric, *replayed);
}

std::optional<Measured> measure_in_period(const Experiment& experiment, CandidateId candidate, const Metric& metric,
                                          std::size_t period) {
  const PeriodTallies* periods = experiment.periods(candidate);
  expects(periods != nullptr, "arrivals with periods");
  return periods->measure(metric, period);
}

}  // namespace nstar::core
