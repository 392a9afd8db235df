// Erlang's formulas, worked out apart from the program.
#pragma once

#include <cmath>

#include "fields/basics.hpp"

namespace nstar::core::test {

/// Erlang's C formula, through the recursion for B.
inline double erlang_c_level(Count servers, double load, double within_over_service) {
  const auto n = static_cast<double>(servers);
  if (load >= n) return 0;
  double blocked = 1;
  for (Count k = 1; k <= servers; ++k) blocked = load * blocked / (static_cast<double>(k) + load * blocked);
  return 1 - blocked / (1 - load / n * (1 - blocked)) * std::exp(-(n - load) * within_over_service);
}

}  // namespace nstar::core::test
