#include "model/twins.hpp"

#include "model/load.hpp"
#include "model/reshape.hpp"

namespace nstar::core {

namespace {

Arrivals steady_at(const Arrivals& profile, std::size_t interval) {
  return Renewal{Exponential{1 / std::get<Profile>(profile).rates[interval]}};
}

Service steady_at(const Service& service, std::size_t interval) {
  const auto* by_interval = std::get_if<ServiceByInterval>(&service);
  return by_interval != nullptr ? with_mean(by_interval->shape, by_interval->means.at(interval), "service") : service;
}

/// With single customers of one class, who each bring the work that they do in the system.
System without_mixed_models(System system) {
  if (system.classes.empty() && !system.group && !system.batch && !system.breakdowns) return system;
  const double work = work_of_one(system, mean_service(system));
  const double customers = customers_per_arrival(system);
  std::optional<Distribution> patience = traffic_of(system).back().patience;
  if (!can_all_abandon(system)) patience.reset();
  if (auto* profile = std::get_if<Profile>(&system.arrivals); profile != nullptr && work > 0) {
    for (std::size_t i = 0; i < profile->rates.size(); ++i) profile->rates[i] = offered_work_in(system, i) / work;
  } else if (customers != 1) {
    set_mean_gap(system.arrivals, 1 / customer_rate(system), "arrivals");
  }
  system.service = Deterministic{work};
  system.patience = patience;
  system.classes.clear();
  system.group.reset();
  system.discipline.reset();
  system.batch.reset();
  system.breakdowns.reset();
  return system;
}

}  // namespace

System alone_in_interval(const System& system, std::size_t interval) {
  // Built part by part, as a copy of a long profile for each of its intervals would take long.
  System alone{.arrivals = steady_at(system.arrivals, interval),
               .service = steady_at(system.service, interval),
               .servers = system.servers,
               .schedule = {},
               .waiting_room = system.waiting_room,
               .patience = system.patience,
               .retrial = system.retrial,
               .policy = system.policy,
               .cost = system.cost,
               .concurrency = system.concurrency,
               .slowdown = system.slowdown,
               .routing = system.routing,
               .group = system.group,
               .discipline = system.discipline,
               .batch = system.batch,
               .breakdowns = system.breakdowns};
  for (const CustomerClass& kind : system.classes) {
    if (!has_arrivals(std::get<Profile>(kind.arrivals), interval)) continue;
    alone.classes.push_back({kind.name, steady_at(kind.arrivals, interval), kind.group,
                             kind.service ? std::optional(steady_at(*kind.service, interval)) : std::nullopt,
                             kind.has_own_patience, kind.patience, kind.cost});
  }
  return alone;
}

System erlang_twin(System system) {
  const auto exponential = [](double time) { return time > 0 ? Distribution(Exponential{time}) : Deterministic{0}; };
  if (auto* by_interval = std::get_if<ServiceByInterval>(&system.service)) {
    by_interval->shape = Exponential{1};
  } else {
    system.service = exponential(mean_service(system));
  }
  if (system.patience) system.patience = exponential(mean(*system.patience));
  if (auto* profile = std::get_if<Profile>(&system.arrivals)) {
    profile->volume_cv = 0;
  } else if (!std::holds_alternative<Trace>(system.arrivals) && !has_poisson_arrivals(system)) {
    system.arrivals = Renewal{Exponential{1 / arrival_rate(system.arrivals)}};
  }
  return system;
}

System plain_twin(System system) {
  constexpr double no_time = 1e-9;  // of the other times, where a solver needs one above 0
  constexpr Count many_slots = 16;  // stands in for unlimited ones
  system = without_mixed_models(std::move(system));
  if (system.concurrency == unlimited) system.concurrency = many_slots;
  const double gap = 1 / arrival_rate(system.arrivals);
  if (mean_service(system) == 0) system.service = Exponential{no_time * gap};
  if (has_slowdown(system)) set_mean_service(system, mean_service(system) * full_slowdown(system), "service");
  if (system.patience && mean(*system.patience) == 0) system.patience = Exponential{no_time * gap};
  system.slowdown = {};
  system.policy.reset();
  system.retrial.reset();
  return erlang_twin(std::move(system));
}

System with_one_mean_service(System system) {
  if (!std::holds_alternative<ServiceByInterval>(system.service)) return system;
  const double average = mean_service(system);
  const Distribution common = service_distributions(system).front();
  std::vector<double>& rates = std::get<Profile>(system.arrivals).rates;
  for (std::size_t i = 0; i < rates.size(); ++i) rates[i] *= mean_service_in(system, i) / average;
  system.service = common;
  return system;
}

}  // namespace nstar::core
