#include "simulate/prepared.hpp"

#include <algorithm>

#include "model/load.hpp"
#include "policies/setup.hpp"

namespace nstar::core {
namespace {

/// The positive constants that get added to the clock.
std::vector<double> constant_times(const System& system) {
  std::vector<Distribution> durations = service_distributions(system);
  const Policy policy = system.policy.value_or(Policy{});
  durations.push_back(setup_time(policy));
  if (system.patience) durations.push_back(*system.patience);
  if (system.retrial) durations.push_back(system.retrial->delay);
  std::vector<double> times;
  for (const Distribution& duration : durations) {
    if (has_atoms(duration)) times.push_back(mean(duration));
  }
  if (std::holds_alternative<ServiceTrace>(system.service)) times.push_back(mean_service(system));
  for (const auto& time : {policy.t, policy.oldest_wait, policy.poll, policy.idle_timeout}) {
    times.push_back(time.value_or(0));
  }
  std::erase_if(times, [](double time) { return time <= 0 || time == infinity; });
  return times;
}

double instant_width(const System& system) {
  const double mean_gap = 1 / arrival_rate(system.arrivals);
  double width = mean_gap > 0 && mean_gap < infinity ? 1e-9 * mean_gap : 1e-9;
  for (const double time : constant_times(system)) width = std::min(width, 1e-4 * time);
  // A clock that has run for one service time must still resolve the width.
  return std::max(width, 1e-13 * mean_service(system));
}

bool can_tie(const std::vector<Distribution>& distributions) {
  return distributions.empty() || std::ranges::any_of(distributions, has_atoms);
}

}  // namespace

Instants::Instants(const System& system)
    : width(instant_width(system)),
      service_lead(can_tie(service_distributions(system)) ? lead(service_end) : 0),
      arrivals_are_distinct(!can_tie(gap_distributions(system))) {
  const bool starts_can_tie = service_lead > 0 || (!arrivals_are_distinct && (system.policy || system.retrial));
  no_wait = starts_can_tie ? lead(service_end) : 0;
}

Prepared::Prepared(System system_to_run, SamplerCache& samplers)
    : system(std::move(system_to_run)),
      recipe(system, samplers),
      rule(system.policy.value_or(Policy{})),
      instants(system),
      switches(system.policy && rule.scaling.min_servers < system.servers),
      has_setup(switches && mean(setup_time(*system.policy)) > 0),
      needs_coins(rule.count && rule.count->levels.n1 != rule.count->levels.n2) {
  if (has_setup) setup = samplers.get(setup_time(*system.policy));
  if (system.patience) patience = samplers.get(*system.patience);
  if (system.retrial) {
    retry_delay = samplers.get(system.retrial->delay);
    unit_exponential = samplers.get(Exponential{1});
  }
}

}  // namespace nstar::core
