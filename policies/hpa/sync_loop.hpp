// The rules of the Horizontal Pod Autoscaler, for an external metric with an AverageValue target. KEDA runs them too.
#pragma once

#include <optional>

#include "policies/autoscaler/base.hpp"
#include "policies/autoscaler/recent_extreme.hpp"
#include "policies/hpa/rate_limits.hpp"

namespace nstar::core {

/// Times are in seconds from the start of the run.
class SyncLoop {
 public:
  /// What a sync reads.
  struct Input {
    Count count = 0;
    Count metric = 0;
    /// What KEDA's cron triggers ask for: a second metric, whose target is 1.
    Count scheduled = 0;
  };

  /// The policy has its defaults.
  SyncLoop(const Policy& policy, Count most);

  [[nodiscard]] Count metric(const Observation& seen) const {
    return counts_waiting_ ? seen.waiting : at_station(seen);
  }

  /// No sync before this time changes the count, as long as the input stays as it is.
  [[nodiscard]] double next_change(const Input& input) const { return syncs_.time_of(first_to_matter(input)); }
  /// Catches up on the syncs through this time, all of which come before the `next_change` of their input.
  void skip_through(double time, const Input& input) {
    if (time >= next_time_) skip_to(syncs_.ticks_through(time), input);
  }
  /// Takes the next sync, if it comes by this time. Returns the count.
  Count sync_by(double time, const Input& input);

 private:
  void skip_to(Count sync, const Input& input);
  void move_on_to(Count sync);
  [[nodiscard]] Count first_to_matter(const Input& input) const;
  [[nodiscard]] Count recommendation(const Input& input) const;
  [[nodiscard]] Count replicas_for(Count metric, double target, Count count) const;
  Count decide(const Input& input);

  Cadence syncs_;
  bool counts_waiting_;
  /// In thousandths.
  double target_;
  double tolerance_;
  Count fewest_;
  Count most_;
  /// The recommendations in the windows for scaling up and down.
  RecentLowest lowest_;
  RecentHighest highest_;
  /// None without a `behavior`.
  std::optional<RateLimits> limits_;
  Count next_ = 0;
  double next_time_ = syncs_.first;
};

}  // namespace nstar::core
