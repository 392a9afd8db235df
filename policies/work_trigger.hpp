// The D-policy: the service times of those present add up to more than D.
#pragma once

#include "policies/backlog.hpp"

namespace nstar::core {

struct WorkTrigger {
  double limit = 0;

  [[nodiscard]] double fires_at(const Backlog& backlog) const {
    // Any work at all is more than 0, however small; against other limits, 0.1 + 0.2 is not more than 0.3.
    return backlog.work > (limit > 0 ? limit + backlog.instant : 0) ? backlog.now : infinity;
  }
};

}  // namespace nstar::core
