#pragma once

#include <hwy/targets.h>

#include "simulate/lanes/tape.hpp"
#include "support/catch.hpp"

namespace nstar::core::test {

inline std::array<Replication, lane_count> replications(unsigned seed, const Window& window) {
  std::array<Replication, lane_count> result;
  for (std::size_t lane = 0; lane < lane_count; ++lane) result[lane] = {StreamKey(seed + lane), window};
  return result;
}

/// Runs the body on each instruction set that this processor has.
template <class Body>
void on_each_target(Body body) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    INFO("on " << hwy::TargetName(target));
    body();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace nstar::core::test
