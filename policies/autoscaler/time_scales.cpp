#include "policies/autoscaler/time_scales.hpp"

#include <algorithm>
#include <cmath>

#include "policies/autoscaler/defaults.hpp"

namespace nstar::core {
namespace {

double memory_of(const ScalingRules& direction) {
  double period = 0;
  for (const ScalingLimit& limit : direction.policies.value()) period = std::max(period, limit.period);
  return direction.stabilization_window.value() + period;
}

}  // namespace

Behavior effective_behavior(Policy policy) {
  if (!policy.behavior) policy.behavior.emplace();
  return with_defaults(policy).behavior.value();
}

double longest_hold(const Policy& policy) {
  const Policy full = with_defaults(policy);
  // A panic lasts a window longer than the burst that caused it.
  if (full.type == PolicyType::knative) return full.window.value() + knative_time_to_zero(full);
  const Behavior behavior = effective_behavior(full);
  const double hpa =
      full.sync_period.value() + memory_of(behavior.scale_up.value()) + memory_of(behavior.scale_down.value());
  if (full.type == PolicyType::hpa || fewest_servers(full) > 0) return hpa;
  return std::max(hpa, full.polling_interval.value() + full.cooldown_period.value());
}

double knative_time_to_zero(const Policy& policy) {
  const Policy full = with_defaults(policy);
  return full.window.value() + full.scale_down_delay.value() + full.retention_period.value();
}

double keda_polls_to_zero(const Policy& policy) {
  const Policy full = with_defaults(policy);
  const double polls = full.in_seconds(full.cooldown_period.value()) / full.in_seconds(full.polling_interval.value());
  return std::max(1.0, std::ceil(polls));
}

double time_to_wake(const Policy& policy, double replicas) {
  const Policy full = with_defaults(policy);
  if (full.type == PolicyType::knative) return full.window.value() * full.panic_window.value();
  const double window = effective_behavior(full).scale_up.value().stabilization_window.value();
  // The count may double at each sync.
  const double syncs = std::max(1.0, std::ceil(std::log2(1 + replicas)));
  return full.polling_interval.value_or(0) + syncs * full.sync_period.value() + window;
}

bool never_scales_down(const Policy& policy) {
  return policy.behavior &&
         effective_behavior(policy).scale_down.value().select_policy == ScalingRules::Select::disabled;
}

}  // namespace nstar::core
