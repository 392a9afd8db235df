// A policy's parts, put together. Both engines ask this, and nothing else, when to switch.
#pragma once

#include <optional>

#include "policies/count_trigger.hpp"
#include "policies/idle_timeout.hpp"
#include "policies/oldest_wait_trigger.hpp"
#include "policies/periodic_trigger.hpp"
#include "policies/policy.hpp"
#include "policies/poll.hpp"
#include "policies/scaling.hpp"
#include "policies/work_trigger.hpp"

namespace nstar::core {

struct SwitchRule {
  explicit SwitchRule(const Policy& policy);

  /// When the servers switch on if nobody comes or goes: at the first trigger, or at the poll that sees it.
  [[nodiscard]] double switch_on_time(const Backlog& backlog) const {
    if (backlog.present == 0) return infinity;
    return seen_at(earliest(backlog, count, work, periodic, oldest_wait), backlog);
  }

  /// When the controller sees a condition that holds from `since` on.
  [[nodiscard]] double seen_at(double since, const Backlog& backlog) const {
    return poll ? poll->notices_at(since, backlog) : since;
  }

  /// Whether one more arrival could bring the switch-on forward.
  [[nodiscard]] bool awaits_arrivals(const Backlog& backlog) const {
    return (count || work) && earliest(backlog, count, work) == infinity;
  }

  /// Whether the servers switch on exactly when a head count is reached.
  [[nodiscard]] bool only_counts() const { return !work && !periodic && !oldest_wait && !poll; }

  std::optional<CountTrigger> count;
  std::optional<WorkTrigger> work;
  std::optional<PeriodicTrigger> periodic;
  std::optional<OldestWaitTrigger> oldest_wait;
  std::optional<Poll> poll;
  IdleTimeout idle_timeout;
  Scaling scaling;

 private:
  template <class... Triggers>
  static double earliest(const Backlog& backlog, const std::optional<Triggers>&... triggers) {
    return std::min({(triggers ? triggers->fires_at(backlog) : infinity)...});
  }
};

}  // namespace nstar::core
