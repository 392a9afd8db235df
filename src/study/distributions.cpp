#include "study/distributions.hpp"

#include <algorithm>

#include "study/common.hpp"

namespace nstar::core {

Distributions run_for_distributions(Oracle& oracle, const System& system, Count main_length, const RunSettings& run) {
  // Fewer would save little time, and leave the tails ragged.
  constexpr Count enough_for_tails = 1'000'000;
  const Count customers =
      run.customers.value_or(std::max(slow_run_length(main_length), std::min(main_length, enough_for_tails)));
  Distributions found =
      run_alone(oracle, {.metrics = {}, .distributions = true}, system, customers)->distributions(0, {});
  found.sample_path = std::vector<PathPoint>();
  return found;
}

bool names_gaussian_distance(std::span<const Metric> metrics) {
  return std::ranges::count(metrics, MetricKind::gaussian_distance, &Metric::kind) > 0;
}

void add_gaussian_distance(Metrics& estimates, std::span<const Metric> wanted, const Distributions& distributions) {
  const auto metric = std::ranges::find(wanted, MetricKind::gaussian_distance, &Metric::kind);
  const auto& by_state = distributions.by_state;
  if (metric == wanted.end() || !by_state || !by_state->gaussian || !by_state->gaussian->distance) return;
  estimates[*metric] = *by_state->gaussian->distance;
}

}  // namespace nstar::core
