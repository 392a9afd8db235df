// Servers stay on until they have had nothing to do for a while.
#pragma once

#include <algorithm>

namespace nstar::core {

struct IdleTimeout {
  double length = 0;

  [[nodiscard]] double expires_at(double idle_since, double now) const { return std::max(now, idle_since + length); }
};

}  // namespace nstar::core
