// The T-policy: someone is present at T, 2T, ... after the switch-off.
#pragma once

#include "policies/backlog.hpp"

namespace nstar::core {

struct PeriodicTrigger {
  double period = 1;

  [[nodiscard]] double fires_at(const Backlog& backlog) const {
    return next_tick(backlog.off_since, period, backlog.off_since + period, backlog);
  }
};

}  // namespace nstar::core
