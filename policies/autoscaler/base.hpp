// The part of the Controller concept that the real autoscalers meet in the same way.
#pragma once

#include "policies/autoscaler/clock.hpp"
#include "policies/autoscaler/defaults.hpp"
#include "policies/autoscaler/site.hpp"

namespace nstar::core {

/// The customers at the station, waiting or in service, on stopped replicas too.
inline Count at_station(const Observation& seen) { return seen.present - seen.in_orbit; }

template <PolicyType Type>
class AutoscalerBase {
 public:
  using Settings = Policy;
  static constexpr Switching switching = Switching::replicas;
  static bool is_chosen(const Policy& policy) { return policy.type == Type; }

  /// A run starts with the minimum, whoever is present.
  [[nodiscard]] Count initial_servers(Count /*present*/) const { return minimum_; }
  [[nodiscard]] static bool heeds(Count /*present*/, bool /*is_off*/) { return true; }
  [[nodiscard]] static bool needs_oldest_arrival() { return false; }
  void shift(double by, double instant) { clock_.shift(by, instant); }

 protected:
  AutoscalerBase(const Policy& policy, const Site& site)
      : clock_(policy.second), minimum_(std::min(with_defaults(policy).min_servers.value(), site.servers)) {}

  AlarmClock clock_;

 private:
  Count minimum_;
};

}  // namespace nstar::core
