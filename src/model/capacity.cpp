#include "model/capacity.hpp"

#include <cmath>

#include <fmt/format.h>

#include "model/load.hpp"
#include "model/periods.hpp"
#include "model/rota.hpp"

namespace nstar::core {
namespace {

/// The highest rate at which customers can leave by abandoning. Those in an orbit cannot, so a small room limits it.
/// Under other patience than the exponential no such limit is known, and a run must show whether the system drifts.
double most_abandoning(const System& system) {
  if (!can_abandon(system) || has_slots_for_all(system)) return 0;
  if (!system.retrial || system.waiting_room == unlimited || !is_exponential(*system.patience)) return infinity;
  return static_cast<double>(system.waiting_room) / mean(*system.patience) * (1 - system.retrial->after_abandon);
}

/// The full servers that it takes to serve those who cannot leave unserved. There must be more than these.
double load_that_stays(const System& system) {
  // Rounding must not pass a load of exactly 1 as stable.
  constexpr double rounding = 1e-12;
  if (arrivals_end(system) || can_lose(system)) return 0;
  const double abandoning = most_abandoning(system);
  if (abandoning == infinity) return 0;
  return std::max(offered_load(system) - abandoning * mean_service(system), 0.0) / full_pace(system) * (1 + rounding);
}

std::string_view load_formula(const System& system) {
  if (!has_slowdown(system)) {
    return system.concurrency == 1 ? "arrival rate x mean service / servers" : "arrival rate x mean service / slots";
  }
  return system.concurrency == unlimited ? "arrival rate x mean service x slowdown / servers"
                                         : "arrival rate x mean service on a full server / slots";
}

/// A server that is never full stays the fullest, and so gets every customer.
std::optional<Fault> find_overload_of_one(const System& system, double staying) {
  const bool uses_one = system.concurrency == unlimited && effective_routing(system) == Routing::pack;
  if (!uses_one || system.servers == 1 || has_rota(system) || staying < 1) return {};
  return Fault{
      Fault::Kind::unstable, "routing",
      fmt::format("with unlimited concurrency, routing pack sends everyone to one server, whose load is {:.4g}, "
                  "so it is unstable; use routing spread, or limit concurrency",
                  staying)};
}

}  // namespace

bool can_queue(const System& system) {
  return system.policy || (system.waiting_room > 0 && !has_slots_for_all(system));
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
  limited.schedule.clear();
  limited.rota.reset();
  return static_cast<Count>(std::min(std::floor(load_that_stays(limited)) + 1, double{limits::servers}));
}

bool can_collapse(const System& system) {
  return !arrivals_end(system) && load(system) >= 1 &&
         offered_load(system) < mean_servers(system) * best_pace(system) && best_pace(system) > full_pace(system);
}

std::optional<Fault> find_overload(const System& system) {
  const double staying = load_that_stays(system);
  if (auto fault = find_overload_of_one(system, staying)) return fault;
  if (system.servers == unlimited || staying < mean_servers(system)) return {};
  return Fault{Fault::Kind::unstable, "servers",
               fmt::format("the load is {:.4g} ({}){}, so the queue is unstable and "
                           "grows without bound; it needs at least {:.0f} servers, or less work",
                           load(system), load_formula(system),
                           most_abandoning(system) > 0 ? " and too few can abandon the waiting room" : "",
                           std::floor(staying) + 1)};
}

}  // namespace nstar::core
