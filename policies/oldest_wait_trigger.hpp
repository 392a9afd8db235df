// Someone present has waited long enough.
#pragma once

#include "policies/backlog.hpp"

namespace nstar::core {

struct OldestWaitTrigger {
  double limit = 0;

  [[nodiscard]] double fires_at(const Backlog& backlog) const {
    return std::max(backlog.now, backlog.oldest_arrival + limit);
  }
};

}  // namespace nstar::core
