#include "exact/intervals/station.hpp"

#include "model/load.hpp"

namespace nstar::core::exact {

ErlangStation station_in(const System& system, std::size_t interval, Count slots) {
  constexpr double no_time = 1e-300;
  return {0, 1 / std::max(mean_service_in(system, interval), no_time), system.patience ? 1 / mean(*system.patience) : 0,
          slots, system.waiting_room};
}

Areas& Areas::operator+=(const Areas& other) {
  for (const auto sum : {&Areas::time, &Areas::servers, &Areas::waiting, &Areas::busy, &Areas::overtime, &Areas::full,
                         &Areas::arrivals, &Areas::lost, &Areas::served_at_once})
    this->*sum += other.*sum;
  return *this;
}

// Poisson arrivals see each state for its share of the time.
Areas areas_of(const ErlangStation& station, const std::vector<double>& times) {
  Areas areas;
  for (Count n = 0; n < std::ssize(times); ++n) {
    areas.time += times[n];
    areas.busy += times[n] * static_cast<double>(std::min(n, station.servers));
    areas.waiting += times[n] * static_cast<double>(std::max<Count>(n - station.servers, 0));
    if (n < station.servers) areas.served_at_once += times[n] * station.arrival;
    if (n >= station.places()) areas.full += times[n];
  }
  areas.servers = areas.time * static_cast<double>(station.servers);
  areas.arrivals = areas.time * station.arrival;
  areas.lost = areas.full * station.arrival;
  return areas;
}

Fates& Fates::operator+=(const Fates& other) {
  for (const auto sum : {&Fates::served, &Fates::abandoned, &Fates::wait_of_served, &Fates::wait_of_all})
    this->*sum += other.*sum;
  return *this;
}

}  // namespace nstar::core::exact
