#include "model/slots.hpp"

#include <algorithm>

#include "model/features.hpp"
#include "model/rota.hpp"

namespace nstar::core {

bool has_slots_for_all(const System& system) {
  return all_slots(system) == unlimited && std::ranges::count(system.schedule, 0) == 0 && !has_free_rota(system);
}

Routing effective_routing(const System& system) {
  return system.routing.value_or(system.policy && system.policy->per_server ? Routing::pack : Routing::spread);
}

double full_slowdown(const System& system) {
  if (!has_slowdown(system)) return 1;
  return system.concurrency == unlimited ? infinity : system.slowdown(system.concurrency);
}

double full_pace(const System& system) {
  if (system.concurrency != unlimited) return static_cast<double>(system.concurrency) / full_slowdown(system);
  // The limit of k / (1 + a (k - 1)).
  return system.slowdown.share > 0 ? 1 / system.slowdown.share : infinity;
}

// Between two points of a map, k / s(k) only rises or only falls.
double best_pace(const System& system) {
  double best = std::max(full_pace(system), 1 / system.slowdown(1));
  for (const auto& [customers, factor] : system.slowdown.points) {
    if (customers <= system.concurrency) best = std::max(best, static_cast<double>(customers) / factor);
  }
  return best;
}

// A server that goes off shift takes all its own customers with it, so a rota's slots are not alike.
bool slots_are_servers(const System& system) {
  if (system.concurrency == 1 || has_rota(system)) return false;
  // The time that servers are on cannot be told from that of unlimited slots.
  if (system.policy && system.concurrency == unlimited) return false;
  return features_of(system).is_within(one_at_a_time | joint_switching | Features{Feature::slots});
}

System flattened(System system) {
  if (!slots_are_servers(system)) return system;
  system.servers = all_slots(system);
  if (system.policy && system.policy->min_servers) *system.policy->min_servers *= system.concurrency;
  system.concurrency = 1;
  system.slowdown = {};
  return system;
}

}  // namespace nstar::core
