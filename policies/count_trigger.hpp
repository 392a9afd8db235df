// The N-policy and the bi-level policy: enough customers are present.
#pragma once

#include "policies/backlog.hpp"
#include "policies/policy.hpp"

namespace nstar::core {

/// The N-policy is the case n1 = n2.
struct CountTrigger {
  Bilevel levels;

  [[nodiscard]] double fires_at(const Backlog& backlog) const {
    const Count threshold = backlog.coin < levels.p ? levels.n1 : levels.n2;
    return backlog.present >= threshold ? backlog.now : infinity;
  }
};

}  // namespace nstar::core
