// The timers that controllers share: polls, and the idle time-out.
#pragma once

#include <algorithm>
#include <cmath>

#include "policies/controller.hpp"

namespace nstar::core {

/// The first of origin + k * period, for a whole k, that is not before `earliest` and has not had its turn.
inline double next_tick(double origin, double period, double earliest, const Observation& seen) {
  const double unused_from = seen.ticks_passed ? seen.now + seen.instant : seen.now - seen.instant;
  const double after = std::max(earliest - seen.instant, unused_from);
  return origin + period * (std::floor((after - origin) / period) + 1);
}

/// Looks at the system only at regular times.
struct Poll {
  /// 0 for a controller that looks all the time.
  double period = 0;
  /// A time at which a poll fell, or would have.
  double origin = 0;

  /// When the controller sees a condition that holds from `since` on.
  [[nodiscard]] double notices_at(double since, const Observation& seen) const {
    return period > 0 && since < infinity ? next_tick(origin, period, since, seen) : since;
  }

  /// Keeps the phase when the clock is set back. An origin within an instant of 0 is 0, so errors do not build up.
  void shift(double by, double instant) {
    if (period == 0) return;
    origin = std::remainder(origin - by, period);
    if (std::abs(origin) < instant) origin = 0;
  }
};

/// Servers stay on until they have had nothing to do for a while.
struct IdleTimeout {
  double length = 0;

  [[nodiscard]] Timer expiry(double idle_since, double now) const {
    return {std::max(now, idle_since + length), Event::idle_timeout};
  }
};

}  // namespace nstar::core
