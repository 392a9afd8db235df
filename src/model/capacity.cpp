#include "model/capacity.hpp"

#include <cmath>

#include <fmt/format.h>

#include "model/features.hpp"
#include "model/load.hpp"
#include "model/periods.hpp"
#include "model/rota.hpp"

namespace nstar::core {
namespace {

/// The highest rate at which customers can leave by abandoning. Those in an orbit cannot, so a small room limits it.
/// Under other patience than the exponential no such limit is known, and a run must show whether the system drifts.
double most_abandoning(const System& system) {
  if (!can_abandon(system) || has_slots_for_all(system)) return 0;
  const bool is_plain = system.classes.empty() && !system.batch && is_exponential(*system.patience);
  if (!system.retrial || system.waiting_room == unlimited || !is_plain) return infinity;
  return static_cast<double>(system.waiting_room) / mean(*system.patience) * (1 - system.retrial->after_abandon);
}

/// That of the classes who never abandon.
double work_of_the_patient(const System& system) {
  double work = 0;
  for (const Traffic& traffic : traffic_of(system)) {
    if (!traffic.patience) work += traffic.rate * work_of_one(system, mean_service(traffic));
  }
  return work;
}

/// The full servers that it takes to serve those who cannot leave unserved. There must be more than these.
double load_that_stays(const System& system) {
  // Rounding must not pass a load of exactly 1 as stable.
  constexpr double rounding = 1e-12;
  if (arrivals_end(system) || can_lose(system)) return 0;
  const double abandoning = most_abandoning(system);
  const double work = abandoning == infinity
                          ? work_of_the_patient(system)
                          : offered_work(system) - abandoning * work_of_one(system, mean_service(system));
  return std::max(work, 0.0) / full_pace(system) * (1 + rounding);
}

/// Where only the head of a long orbit retries, the station sees Poisson retries beside its arrivals. This is how many
/// then join the orbit for each who leaves it; nullopt unless Erlang's formulas give the share that find it full.
std::optional<double> orbit_load(const System& system) {
  if (!system.retrial || !system.retrial->is_by_head() || arrivals_end(system)) return {};
  const Retrial& retrial = *system.retrial;
  const System plain = flattened(system);
  if (!features_of(plain).is_within({Feature::limited_room, Feature::retrial, Feature::orbit_head}) ||
      !has_poisson_arrivals(plain) || !is_exponential(retrial.delay) ||
      (plain.waiting_room > 0 && !is_exponential(service_of(plain, 0)))) {
    return {};
  }
  const double arriving = arrival_rate(plain.arrivals);
  const double retrying = 1 / mean(retrial.delay);
  const double offered = (arriving + retrying) * mean_service(plain);
  double full = 1;
  for (Count n = 1; n <= capacity(plain) && full > 1e-300; ++n)
    full = offered * full / (static_cast<double>(std::min(n, plain.servers)) + offered * full);
  const double joining = full * retrial.probability;
  return arriving * joining / (retrying * (1 - joining));
}

bool does_orbit_grow(const System& system) { return orbit_load(system).value_or(0) >= 1 - 1e-12; }

std::string_view load_formula(const System& system) {
  if (system.batch) return "arrival rate x the time of a full batch / (batch.max x servers)";
  if (has_groups(system) && !has_slowdown(system) && system.concurrency == 1)
    return "arrival rate x mean group x mean service / servers";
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

std::optional<Fault> find_overload_of_orbit(const System& system) {
  if (!does_orbit_grow(system)) return {};
  return Fault{Fault::Kind::unstable, "retrial.discipline",
               fmt::format("only the head of the orbit retries, so {:.4g} customers join a long orbit for each who "
                           "leaves it; it is unstable and grows without bound, at a load of {:.4g}. Shorten "
                           "retrial.delay, or use at least {} servers",
                           orbit_load(system).value_or(1), load(system), fewest_stable_servers(system))};
}

}  // namespace

bool can_queue(const System& system) {
  return system.policy || waits_for_batches(system) || (system.waiting_room > 0 && !has_slots_for_all(system));
}

bool retries_when_blocked(const System& system) {
  return has_limited_room(system) && system.retrial && system.retrial->probability > 0;
}

bool retries_after_abandoning(const System& system) {
  return has_patience(system) && can_queue(system) && system.retrial && system.retrial->after_abandon > 0;
}

bool can_lose(const System& system) {
  return has_limited_room(system) && (!system.retrial || system.retrial->probability < 1);
}

bool can_abandon(const System& system) {
  return has_patience(system) && can_queue(system) && (!system.retrial || system.retrial->after_abandon < 1);
}

bool can_all_abandon(const System& system) {
  const auto is_impatient = [](const Traffic& traffic) { return traffic.patience.has_value(); };
  return can_abandon(system) && (system.classes.empty() || std::ranges::all_of(traffic_of(system), is_impatient));
}

Count fewest_stable_servers(const System& system) {
  System limited = system;
  limited.servers = 1;
  limited.schedule.clear();
  limited.rota.reset();
  limited.servers = static_cast<Count>(std::min(std::floor(load_that_stays(limited)) + 1, double{limits::servers}));
  while (limited.servers < limits::servers && does_orbit_grow(limited)) ++limited.servers;
  return limited.servers;
}

bool has_unknown_limit(const System& system) {
  if (arrivals_end(system)) return false;
  if (system.retrial && system.retrial->is_by_head() && !orbit_load(system)) return true;
  return load(system) >= 1 && !can_lose(system) && can_abandon(system) && !can_all_abandon(system);
}

bool can_collapse(const System& system) {
  return !arrivals_end(system) && load(system) >= 1 &&
         offered_work(system) < mean_servers(system) * best_pace(system) && best_pace(system) > full_pace(system);
}

std::optional<Fault> find_overload(const System& system) {
  const double staying = load_that_stays(system);
  if (auto fault = find_overload_of_one(system, staying)) return fault;
  if (system.servers == unlimited) return {};
  if (staying < mean_servers(system)) return find_overload_of_orbit(system);
  return Fault{Fault::Kind::unstable, "servers",
               fmt::format("the load is {:.4g} ({}{}){}, so the queue is unstable and "
                           "grows without bound; it needs at least {:.0f} servers, or less work",
                           load(system), load_formula(system), system.breakdowns ? ", repairs included" : "",
                           most_abandoning(system) == infinity ? " and some classes never abandon"
                           : most_abandoning(system) > 0       ? " and too few can abandon the waiting room"
                                                               : "",
                           std::floor(staying) + 1)};
}

}  // namespace nstar::core
