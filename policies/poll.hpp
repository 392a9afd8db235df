// A controller that looks only at poll, 2 poll, ... on the run's clock.
#pragma once

#include "policies/backlog.hpp"

namespace nstar::core {

struct Poll {
  double period = 1;

  /// When it sees a condition that holds from `since` on.
  [[nodiscard]] double notices_at(double since, const Backlog& backlog) const {
    return since < infinity ? next_tick(backlog.poll_origin, period, since, backlog) : infinity;
  }
};

}  // namespace nstar::core
