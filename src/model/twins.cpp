#include "model/twins.hpp"

#include "model/load.hpp"
#include "model/reshape.hpp"

namespace nstar::core {

System alone_in_interval(const System& system, std::size_t interval) {
  // Built part by part, as a copy of a long profile for each of its intervals would take long.
  const auto* by_interval = std::get_if<ServiceByInterval>(&system.service);
  return {.arrivals = Renewal{Exponential{1 / std::get<Profile>(system.arrivals).rates[interval]}},
          .service = by_interval != nullptr ? with_mean(by_interval->shape, by_interval->means.at(interval), "service")
                                            : system.service,
          .servers = system.servers,
          .schedule = {},
          .waiting_room = system.waiting_room,
          .patience = system.patience,
          .retrial = system.retrial,
          .policy = system.policy,
          .cost = system.cost,
          .concurrency = system.concurrency,
          .slowdown = system.slowdown,
          .routing = system.routing};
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
