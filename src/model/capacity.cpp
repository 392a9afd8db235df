#include "model/capacity.hpp"

#include <cmath>

#include <fmt/format.h>

#include "model/load.hpp"
#include "model/periods.hpp"

namespace nstar::core {
namespace {

/// The highest rate at which customers can leave by abandoning. Those in an orbit cannot, so a small room limits it.
/// Under other patience than the exponential no such limit is known, and a run must show whether the system drifts.
double most_abandoning(const System& system) {
  if (!can_abandon(system)) return 0;
  if (!system.retrial || system.waiting_room == unlimited || !is_exponential(*system.patience)) return infinity;
  return static_cast<double>(system.waiting_room) / mean(*system.patience) * (1 - system.retrial->after_abandon);
}

/// The part of the offered load that cannot leave unserved, and so must be less than the servers.
double load_that_stays(const System& system) {
  // Rounding must not pass a load of exactly 1 as stable.
  constexpr double rounding = 1e-12;
  if (arrivals_end(system) || can_lose(system)) return 0;
  const double abandoning = most_abandoning(system);
  if (abandoning == infinity) return 0;
  return std::max(offered_load(system) - abandoning * mean_service(system), 0.0) * (1 + rounding);
}

}  // namespace

bool can_queue(const System& system) {
  return system.policy || (system.waiting_room > 0 && system.servers != unlimited);
}

bool retries_when_blocked(const System& system) {
  return has_limited_room(system) && system.retrial && system.retrial->probability > 0;
}

bool retries_after_abandoning(const System& system) {
  return system.patience && can_queue(system) && system.retrial && system.retrial->after_abandon > 0;
}

bool can_lose(const System& system) {
  return has_limited_room(system) && (!system.retrial || system.retrial->probability < 1);
}

bool can_abandon(const System& system) {
  return system.patience && can_queue(system) && (!system.retrial || system.retrial->after_abandon < 1);
}

Count fewest_stable_servers(const System& system) {
  System limited = system;
  limited.servers = 1;
  return static_cast<Count>(std::min(std::floor(load_that_stays(limited)) + 1, double{limits::servers}));
}

std::optional<Fault> find_overload(const System& system) {
  const double staying = load_that_stays(system);
  if (system.servers == unlimited || staying < mean_servers(system)) return {};
  return Fault{Fault::Kind::unstable, "servers",
               fmt::format("the load is {:.4g} (arrival rate x mean service / servers){}, so the queue is unstable and "
                           "grows without bound; it needs at least {:.0f} servers, or less work",
                           load(system), most_abandoning(system) > 0 ? " and too few can abandon the waiting room" : "",
                           std::floor(staying) + 1)};
}

}  // namespace nstar::core
