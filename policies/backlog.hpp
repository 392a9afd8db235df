// What a trigger may look at.
//
// A trigger is a type with `double fires_at(const Backlog&) const`: the time at which it fires if nobody comes or
// goes. That is `now` if it fires at once, and infinity if only a change could make it fire.
#pragma once

#include <algorithm>
#include <cmath>

#include "fields/basics.hpp"

namespace nstar::core {

/// The system while servers are off. Times are on any one clock.
struct Backlog {
  double now = 0;
  Count present = 0;
  /// The sum of the service times of those present.
  double work = 0;
  /// The first arrival of whoever has waited longest; infinite if nobody waits.
  double oldest_arrival = infinity;
  double off_since = 0;
  /// A moment at which a poll fell, or would have.
  double poll_origin = 0;
  /// Uniform on (0, 1), and new after each switch-off.
  double coin = 0;
  /// Whether the timers of this instant have had their turn. They go before abandonments, retries and arrivals.
  bool timers_passed = true;
  /// Times that differ by no more than this are one instant.
  double instant = 0;
};

/// The first of origin + k * period, for a whole k, that is not before `earliest` and has not had its turn.
inline double next_tick(double origin, double period, double earliest, const Backlog& backlog) {
  const double unused_from = backlog.timers_passed ? backlog.now + backlog.instant : backlog.now - backlog.instant;
  const double after = std::max(earliest - backlog.instant, unused_from);
  return origin + period * (std::floor((after - origin) / period) + 1);
}

}  // namespace nstar::core
