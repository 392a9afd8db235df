#include "simulate/fast_engines.hpp"

#include "model/load.hpp"
#include "simulate/in_order/engine.hpp"
#include "simulate/lanes/engine.hpp"
#include "simulate/pools/engine.hpp"

namespace nstar::core {
namespace {

/// A step of the lanes costs time in proportion to the servers, and one in order only to their logarithm.
constexpr Count most_servers_before_in_order = 64;

/// The chance, to the next power of two, that a draw is positive and yet lost in a clock of this resolution.
double chance_of_tiny(const std::vector<Sampler>& samplers, const std::vector<Distribution>& distributions,
                      double resolution) {
  constexpr int most_halvings = 20;  // a chance below about 1e-6 is taken as 0
  double chance = 0;
  for (std::size_t i = 0; i < samplers.size(); ++i) {
    if (has_atoms(distributions[i])) continue;
    for (int halvings = 1; halvings < most_halvings; ++halvings) {
      if (samplers[i](~std::uint64_t{0} >> halvings) < resolution)
        chance = std::max(chance, std::ldexp(2.0, -halvings));
    }
  }
  return chance;
}

/// The fast engines know no retries, so they keep one count for customers and attempts alike.
bool has_one_limit(double of_customers, double of_attempts, double unset) {
  return of_customers == of_attempts || of_customers == unset || of_attempts == unset;
}

}  // namespace

Engine fastest_engine(const Prepared& prepared, const Recording& recording) {
  if (recording.shapes || recording.transient || !has_one_limit(recording.within, recording.attempt_within, infinity) ||
      !has_one_limit(recording.quick_abandon, recording.quick_abandoned_attempt, 0))
    return Engine::events;
  const bool has_lanes = lanes_can_run(prepared);
  if (has_lanes && prepared.system.servers <= most_servers_before_in_order) return Engine::lanes;
  if (can_run_in_order(prepared)) return Engine::in_order;
  if (has_lanes) return Engine::lanes;
  return pools_can_run(prepared, recording) ? Engine::pools : Engine::events;
}

bool tiny_races_are_rare(const Prepared& prepared) {
  constexpr double tiny_share_of_gap = 1e-10;  // about the rounding error of a clock that has run for 1e6 gaps
  constexpr double seldom = 1e-5;              // a lower chance would send more systems to the slower engine
  const double resolution = tiny_share_of_gap / arrival_rate(prepared.system.arrivals);
  return chance_of_tiny(prepared.recipe.gaps, gap_distributions(prepared.system), resolution) *
             chance_of_tiny(prepared.recipe.services, service_distributions(prepared.system), resolution) <
         seldom;
}

bool times_never_tie(const Prepared& prepared) {
  const Instants& instants = prepared.instants;
  return instants.lead(Event::service_end) == 0 && instants.arrivals_are_distinct && tiny_races_are_rare(prepared);
}

}  // namespace nstar::core
