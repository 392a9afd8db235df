// All servers but the warm ones switch on together at a trigger, and off once the system has stayed empty.
#pragma once

#include "policies/threshold/switch_rule.hpp"

namespace nstar::core {

class ThresholdController {
 public:
  using Settings = ThresholdSettings;
  static constexpr Switching switching = Switching::together;
  static bool is_chosen(const Settings& /*policy*/) { return true; }

  explicit ThresholdController(const auto& policy)
      : rule_(policy, policy), fewest_to_fire_(rule_.only_counts ? rule_.count->n1 : 0) {}

  [[nodiscard]] Count initial_servers(Count present) const { return present > 0 ? unlimited : rule_.min_servers; }
  [[nodiscard]] bool heeds(Count present, bool is_off) const { return is_off && present >= fewest_to_fire_; }
  [[nodiscard]] bool needs_oldest_arrival() const { return rule_.triggers.oldest_wait.has_value(); }

  [[nodiscard, gnu::always_inline]] Decision review(const Observation& seen) const {
    if (seen.is_off) {
      const double time = rule_.switch_on_time(seen);
      return seen.is_due(time) ? Decision{unlimited} : Decision{rule_.min_servers, {time}};
    }
    if (seen.present > 0 || seen.is_setting_up) return {unlimited};
    const Timer timeout = rule_.idle_timeout.expiry(seen.empty_since, seen.now);
    return timeout.time <= seen.now ? Decision{rule_.min_servers} : Decision{unlimited, timeout};
  }

  [[nodiscard]] Count wake(const Observation& seen) const { return seen.is_off ? unlimited : rule_.min_servers; }
  void shift(double by, double instant) { rule_.poll.shift(by, instant); }
  void keep_warm(Count servers) { rule_.min_servers = servers; }

 protected:
  SwitchRule& rule() { return rule_; }

 private:
  SwitchRule rule_;
  Count fewest_to_fire_;
};

}  // namespace nstar::core
