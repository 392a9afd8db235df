#include "stats/traits.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "model/features.hpp"
#include "model/load.hpp"
#include "model/periods.hpp"
#include "model/rota.hpp"
#include "policies/autoscaler/defaults.hpp"
#include "policies/autoscaler/time_scales.hpp"

namespace nstar::core {
namespace {

/// Holds a burst to a finite size where the gaps have no variance. It is the largest squared cv that a family may have.
constexpr double largest_burst = limits::cv * limits::cv;

double heaviest_tail(const std::vector<Distribution>& distributions) {
  double index = infinity;
  for (const Distribution& distribution : distributions) index = std::min(index, tail_index(distribution));
  return index;
}

/// When a rota drops but not to 0, the busy servers who leave are drawn.
bool draws_who_leaves(const System& system) {
  const std::vector<LaidRota::Change> changes = laid_rota(system).changes;
  const auto drops = [](const auto& one, const auto& next) { return 0 < next.servers && next.servers < one.servers; };
  return steady_cycle(system) || std::ranges::adjacent_find(changes, drops) != changes.end();
}

bool draws_nothing(const System& system) {
  const Features known = one_at_a_time | threshold_policies | with_slots | timed_policies |
                         Features{Feature::free_rota, Feature::orbit_head, Feature::classes, Feature::groups,
                                  Feature::batches,   Feature::breakdowns, Feature::off_at};
  if (!features_of(system).is_within(known) || draws_who_leaves(system)) return false;
  const auto is_certain = [](double p) { return p == 0 || p == 1; };
  const auto all_constant = [](const std::vector<Distribution>& list) {
    return std::ranges::all_of(list, is_constant);
  };
  if (features_of(system).has(Feature::markov_arrivals) || !all_constant(gap_distributions(system))) return false;
  if (!all_constant(service_distributions(system))) return false;
  for (const Traffic& traffic : traffic_of(system)) {
    if ((traffic.patience && !is_constant(*traffic.patience)) || (traffic.group && !traffic.group->is_constant()))
      return false;
  }
  // A steady run starts its servers at a random point of their wear.
  if (const auto& wear = system.breakdowns; wear && !(is_finite_run(system) && all_constant({wear->up, wear->repair})))
    return false;
  if (const auto& retrial = system.retrial) {
    if (!is_constant(retrial->delay) || !is_certain(retrial->probability) || !is_certain(retrial->after_abandon)) {
      return false;
    }
  }
  const Policy policy = system.policy.value_or(Policy{});
  return (!policy.setup || is_constant(*policy.setup)) && (!policy.bilevel || is_certain(policy.bilevel->p));
}

// With k whole servers to spare, the wait has a moment of order r exactly if service has one of order 1 + r / k
// (Scheller-Wolf and Vesilo). Whoever can leave unserved does not wait for long. While there is a queue every server is
// full, so each slot is a server that works at the pace of a full one's.
double wait_tail(const System& system, double service_tail) {
  if (all_slots(system) == unlimited || can_all_abandon(system) || is_finite_run(system)) return infinity;
  const double slots = mean_servers(system) * static_cast<double>(system.concurrency);
  if (can_lose(system)) return system.waiting_room > 0 ? service_tail * slots : infinity;
  return (service_tail - 1) * std::max(1.0, slots - std::floor(offered_work(system) * full_slowdown(system)));
}

double service_tail(const System& system) {
  const double of_repairs = system.breakdowns ? tail_index(system.breakdowns->repair) : infinity;
  return std::min(heaviest_tail(service_distributions(system)), of_repairs);
}

// Those who arrive during a set-up or a vacation wait for what is left of it, which has one moment fewer.
double wait_tail_with_policy(const System& system) {
  double index = wait_tail(system, service_tail(system));
  const bool can_start_up = system.policy && fewest_servers(*system.policy) < system.servers;
  if (!can_start_up || can_all_abandon(system) || can_lose(system) || is_finite_run(system)) return index;
  const Policy& policy = *system.policy;
  const bool only_t_fires = !policy.n && !policy.bilevel && !policy.d && !policy.oldest_wait;
  if (policy.setup) index = std::min(index, tail_index(*policy.setup) - 1);
  return policy.t && only_t_fires ? std::min(index, tail_index(*policy.t) - 1) : index;
}

/// Whether a service can last longer than a stopped replica is given to finish it.
bool can_outlast_grace(const System& system) {
  double slowest = std::max(full_slowdown(system), 1.0);
  for (const auto& [customers, factor] : system.slowdown.points) slowest = std::max(slowest, factor);
  const double added = system.batch ? system.batch->per_customer * static_cast<double>(system.batch->max) : 0;
  return system.breakdowns ||
         (longest_service(system) + added) * slowest > system.policy->termination_grace.value_or(infinity);
}

}  // namespace

Traits::Traits(const System& system)
    : deterministic(draws_nothing(system)),
      can_block(has_limited_room(system)),
      can_lose(core::can_lose(system)),
      can_abandon(core::can_abandon(system)),
      can_start_up(system.policy && fewest_servers(*system.policy) < system.servers),
      can_interrupt(can_start_up && has_autoscaler(system) && can_outlast_grace(system)),
      typical_wait(mean_service(system)),
      gap_tail_index(heaviest_tail(gap_distributions(system))) {
  can_wait = can_start_up || system.retrial || waits_for_batches(system) ||
             (!has_slots_for_all(system) && system.waiting_room > 0);
  if (has_autoscaler(system)) replica_life = longest_hold(*system.policy) + system.policy->shutdown.value_or(0);
  for (const Distribution& gap : gap_distributions(system)) burst = std::clamp(squared_cv(gap), burst, largest_burst);
  double largest_group = 1;
  for (const Traffic& traffic : traffic_of(system))
    largest_group = std::max(largest_group, traffic.group ? 1 + 2 * traffic.group->mean_ahead() : 1);
  burst *= largest_group;
  if (system.batch) typical_wait += system.batch->per_customer * static_cast<double>(system.batch->max);
  service_tail_index = service_tail(system);
  wait_tail_index = wait_tail_with_policy(system);
  for (const Traffic& traffic : system.classes.empty() ? std::vector<Traffic>{} : traffic_of(system)) {
    const bool gives_up = can_abandon && traffic.patience;
    // Under preemption a class never waits for the service of a later one.
    const bool is_sheltered = preempts(system) && wait_tail_index < infinity && !system.breakdowns;
    System ahead = is_sheltered ? system : System{};
    if (is_sheltered) ahead.classes.resize(classes.size() + 1);
    classes.push_back({gives_up, infinity,
                       gives_up       ? infinity
                       : is_sheltered ? wait_tail_with_policy(ahead)
                                      : wait_tail_index});
  }
}

Traits Traits::of_class(std::optional<std::size_t> customer_class) const {
  Traits own = *this;
  if (!customer_class) return own;
  const OfClass& differences = classes.at(*customer_class);
  own.can_abandon = differences.can_abandon;
  own.late_after = differences.late_after;
  own.wait_tail_index = differences.wait_tail_index;
  return own;
}

std::vector<std::string> tail_warnings(const Traits& traits) {
  // The variance of an average of waits takes two more moments than the average itself.
  if (traits.wait_tail_index > 3 && std::min(traits.service_tail_index, traits.gap_tail_index) > 2) return {};
  return {fmt::format(
      "A heavy Pareto tail leaves some estimates without a finite variance, so their intervals are too narrow{}. "
      "Percentiles and shares hold up better than means.",
      traits.wait_tail_index <= 1 ? "; the mean wait is infinite, and is left out with all that depends on it" : "")};
}

bool counts_late_waits(const System& system) {
  return periods_of(system) != nullptr || std::holds_alternative<Trace>(system.arrivals);
}

}  // namespace nstar::core
