// When servers that are all off switch on, and when idle ones switch off. Both engines go by this.
#pragma once

#include "policies/common_settings.hpp"
#include "policies/threshold/settings.hpp"
#include "policies/timers.hpp"

namespace nstar::core {

struct SwitchRule {
  SwitchRule(const ThresholdSettings& settings, const CommonSettings& common);

  /// When the first trigger fires if nobody comes or goes: `now` if at once, and infinity if only a change could do it.
  [[nodiscard, gnu::always_inline]] double fires_at(const Observation& seen) const {
    double time = is_backlog_enough(seen) ? seen.now : infinity;
    if (period) time = std::min(time, next_tick(seen.off_since, *period, seen.off_since + *period, seen));
    if (const auto& wait = triggers.oldest_wait) time = std::min(time, std::max(seen.now, seen.oldest_arrival + *wait));
    return time;
  }

  /// Whether N, N1, N2 or D has been reached. An arrival can bring no other trigger forward.
  [[nodiscard]] bool is_backlog_enough(const Observation& seen) const {
    if (count && seen.present >= (seen.coin < count->p ? count->n1 : count->n2)) return true;
    // Any work at all is more than 0, however small; against other limits, 0.1 + 0.2 is not more than 0.3.
    return triggers.d && seen.work > (*triggers.d > 0 ? *triggers.d + seen.instant : 0);
  }

  /// At the first trigger, or at the poll that sees it.
  [[nodiscard, gnu::always_inline]] double switch_on_time(const Observation& seen) const {
    if (seen.present == 0) return infinity;
    return seen.arrivals_ended ? seen.now : poll.notices_at(fires_at(seen), seen);
  }

  ThresholdSettings triggers;
  /// The threshold on the number present. The N-policy is the case n1 = n2.
  std::optional<Bilevel> count;
  /// Whether the servers switch on exactly when that threshold is reached.
  bool only_counts = true;
  /// T. Where it or the time-out is random, whoever draws it sets it here.
  std::optional<double> period;
  Poll poll;
  IdleTimeout idle_timeout;
  Count min_servers = 0;
};

}  // namespace nstar::core
