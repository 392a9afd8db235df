// Servers switch one by one, aiming at one for each `per_server` present. The triggers start only the first of them.
#pragma once

#include "policies/threshold/switch_rule.hpp"

namespace nstar::core {

struct PerServerSettings {
  std::optional<Count> per_server;
  bool operator==(const PerServerSettings&) const = default;

  static constexpr auto fields() {
    return std::tuple{Declared(&PerServerSettings::per_server, Feature::per_server, "per_server", rules::threshold,
                               "Switch servers one by one, one for this many present", {.tuning = {Effect::delays}})};
  }
};

class PerServerController {
 public:
  using Settings = PerServerSettings;
  static constexpr Switching switching = Switching::singly;
  static bool is_chosen(const Settings& policy) { return policy.per_server.has_value(); }

  explicit PerServerController(const auto& policy) : rule_(policy, policy), per_server_(policy.per_server.value()) {}

  [[nodiscard]] Count initial_servers(Count present) const { return target(present, unlimited); }
  [[nodiscard]] static bool heeds(Count /*present*/, bool /*is_off*/) { return true; }
  [[nodiscard]] bool needs_oldest_arrival() const { return rule_.triggers.oldest_wait.has_value(); }

  [[nodiscard, gnu::always_inline]] Decision review(const Observation& seen) const {
    const Count wanted = target(seen.present, seen.servers);
    if (seen.not_off < wanted) {
      const double time = time_to_grow(seen);
      return seen.is_due(time) ? Decision{wanted} : Decision{seen.not_off, {time}};
    }
    const bool may_shrink = seen.not_off > wanted && seen.ready > rule_.min_servers;
    return {seen.not_off, may_shrink ? rule_.idle_timeout.expiry(seen.idle_since, seen.now) : Timer{}};
  }

  /// It grows to its target in one step, but each idle server has a time-out of its own.
  [[nodiscard]] Count wake(const Observation& seen) const {
    return std::max(target(seen.present, seen.servers), seen.not_off - 1);
  }
  void shift(double by, double instant) { rule_.poll.shift(by, instant); }
  void keep_warm(Count servers) { rule_.min_servers = servers; }

 protected:
  SwitchRule& rule() { return rule_; }

 private:
  /// ceil(present / per_server), between the minimum and the servers that there are.
  [[nodiscard]] Count target(Count present, Count servers) const {
    return std::min(servers, std::max(rule_.min_servers, (present + per_server_ - 1) / per_server_));
  }

  [[nodiscard]] double time_to_grow(const Observation& seen) const {
    if (seen.is_off && rule_.min_servers == 0) return rule_.switch_on_time(seen);
    return seen.arrivals_ended ? seen.now : rule_.poll.notices_at(seen.now, seen);
  }

  SwitchRule rule_;
  Count per_server_;
};

}  // namespace nstar::core
