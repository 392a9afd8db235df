// The `policies` of an HPA's `behavior`: how far the count may move, given how it has moved of late.
#pragma once

#include <vector>

#include "policies/autoscaler/clock.hpp"
#include "policies/policy.hpp"

namespace nstar::core {

/// Times are the numbers of syncs.
class RateLimits {
 public:
  /// The policy has a `behavior`, and its defaults.
  RateLimits(const Policy& policy, const Cadence& syncs);

  [[nodiscard]] bool can_rise() const { return !up_.limits.empty(); }
  [[nodiscard]] bool can_fall() const { return !down_.limits.empty(); }
  /// The count after moving as far towards the goal as is allowed.
  [[nodiscard]] Count move(Count sync, Count count, Count goal) const;
  void record(Count sync, Count change);

 private:
  struct Limit {
    ScalingLimit::Unit unit;
    Count value;
    Count syncs;
  };
  struct Direction {
    /// None if the direction is disabled.
    std::vector<Limit> limits;
    bool takes_longest = true;
  };
  struct Change {
    Count sync;
    Count by;
  };

  /// The count that one limit allows.
  [[nodiscard]] Count reach(const Limit& limit, bool is_up, Count sync, Count count) const;

  Direction up_;
  Direction down_;
  Count longest_period_ = 0;
  std::vector<Change> changes_;
};

}  // namespace nstar::core
