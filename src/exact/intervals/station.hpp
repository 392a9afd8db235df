// The rates of an Erlang station, and the sums from which its metrics follow.
#pragma once

#include <algorithm>
#include <compare>

#include "model/system.hpp"

namespace nstar::core::exact {

/// Poisson arrivals at exponential servers, with exponential patience: M/M/c/K+M.
struct ErlangStation {
  double arrival = 0;
  double service = 1;
  /// Of each who waits.
  double abandon = 0;
  Count servers = 0;
  Count room = unlimited;
  auto operator<=>(const ErlangStation&) const = default;

  [[nodiscard]] Count places() const { return std::min(unlimited, servers + room); }
  /// The rate at which customers leave, with so many present.
  [[nodiscard]] double leaving(Count present) const {
    return service * static_cast<double>(std::min(present, servers)) +
           abandon * static_cast<double>(std::max<Count>(present - servers, 0));
  }
};

/// The station of a system with so many slots, in one interval of its profile. It has no arrivals yet.
ErlangStation station_in(const System& system, std::size_t interval, Count slots);

/// Integrals over the time of an interval, and the mean numbers who come in it.
struct Areas {
  double time = 0;
  double servers = 0;
  double waiting = 0;
  double busy = 0;
  /// Servers who finish a customer after their shift. They are not among `busy`.
  double overtime = 0;
  double full = 0;
  double arrivals = 0;
  double lost = 0;
  /// Those who find a free server.
  double served_at_once = 0;

  Areas& operator+=(const Areas& other);
};

/// From the time that is spent with each number present.
Areas areas_of(const ErlangStation& station, const std::vector<double>& times);

/// What becomes of some customers who have to wait: mean numbers, and sums of their waits.
struct Fates {
  double served = 0;
  double abandoned = 0;
  double wait_of_served = 0;
  double wait_of_all = 0;

  Fates& operator+=(const Fates& other);
};

}  // namespace nstar::core::exact
