// One controller that stands for whichever real autoscaler a policy names.
#pragma once

#include "policies/autoscaler/choice.hpp"

namespace nstar::core {

/// It chooses at each call, which costs little beside a mixed station's work, and spares compiling that for each type.
class ChosenAutoscaler {
 public:
  using Settings = Policy;
  static constexpr Switching switching = Switching::replicas;
  static bool is_chosen(const Policy& policy) { return policy.type.has_value(); }

  explicit ChosenAutoscaler(const Policy& policy, const Site& site = {}) : chosen_(chosen_autoscaler(policy, site)) {}

  [[nodiscard]] Count initial_servers(Count present) const {
    return std::visit([&](const auto& one) { return one.initial_servers(present); }, chosen_);
  }
  [[nodiscard]] static bool heeds(Count /*present*/, bool /*is_off*/) { return true; }
  [[nodiscard]] static bool needs_oldest_arrival() { return false; }
  Decision review(const Observation& seen) {
    return std::visit([&](auto& one) { return one.review(seen); }, chosen_);
  }
  Count wake(const Observation& seen) {
    return std::visit([&](auto& one) { return one.wake(seen); }, chosen_);
  }
  void shift(double by, double instant) {
    std::visit([&](auto& one) { one.shift(by, instant); }, chosen_);
  }

 private:
  AnyAutoscaler chosen_;
};

}  // namespace nstar::core
