// How many servers a one-by-one policy wants.
#pragma once

#include <algorithm>

#include "fields/basics.hpp"

namespace nstar::core {

struct Scaling {
  Count per_server = 1;
  Count min_servers = 0;

  /// ceil(present / per_server), between the minimum and the servers that there are.
  [[nodiscard]] Count wanted(Count present, Count servers) const {
    return std::min(servers, std::max(min_servers, (present + per_server - 1) / per_server));
  }
};

}  // namespace nstar::core
