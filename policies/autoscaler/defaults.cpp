#include "policies/autoscaler/defaults.hpp"

#include <algorithm>
#include <cmath>

#include "fields/keys.hpp"

namespace nstar::core {
namespace {

template <class Value>
Value& by_default(std::optional<Value>& setting, const std::type_identity_t<Value>& value) {
  return setting ? *setting : setting.emplace(value);
}

/// Writes seconds in the scenario's unit, as reading "30 s" would.
struct Seconds {
  double second;
  double operator()(double count) const { return second >= 1 ? count * second : count / std::round(1 / second); }
};

void fill_behavior(Behavior& behavior, Seconds seconds) {
  using enum ScalingLimit::Unit;
  ScalingRules& up = by_default(behavior.scale_up, {});
  by_default(up.stabilization_window, 0);
  by_default(up.select_policy, ScalingRules::Select::max);
  by_default(up.policies, {{pods, 4, seconds(15)}, {percent, 100, seconds(15)}});
  ScalingRules& down = by_default(behavior.scale_down, {});
  by_default(down.stabilization_window, seconds(300));
  by_default(down.select_policy, ScalingRules::Select::max);
  by_default(down.policies, {{percent, 100, seconds(15)}});
}

void fill_hpa(HpaSettings& hpa, Seconds seconds) {
  by_default(hpa.metric, HpaSettings::Reading::present);
  by_default(hpa.sync_period, seconds(15));
  by_default(hpa.sync_offset, seconds(5));
  by_default(hpa.tolerance, 0.1);
  if (hpa.behavior) fill_behavior(*hpa.behavior, seconds);
}

void fill_keda(KedaSettings& keda, Seconds seconds) {
  by_default(keda.activation, 0);
  by_default(keda.polling_interval, seconds(30));
  by_default(keda.cooldown_period, seconds(300));
  by_default(keda.initial_cooldown_period, 0);
}

void fill_knative(KnativeSettings& knative, Seconds seconds) {
  by_default(knative.target_utilization, 0.7);
  by_default(knative.window, seconds(60));
  by_default(knative.panic_window, 0.1);
  by_default(knative.panic_threshold, 2);
  by_default(knative.scale_down_delay, 0);
  by_default(knative.retention_period, 0);
}

Count default_minimum(const Policy& policy) { return policy.type == PolicyType::hpa ? 1 : 0; }

}  // namespace

double AutoscalerSettings::in_seconds(double duration) const {
  constexpr double microseconds = 1e6;
  return std::round(duration / second * microseconds) / microseconds;
}

Policy with_defaults(Policy policy) {
  if (!policy.type || policy.second == 0) return policy;
  const Seconds seconds{policy.second};
  const bool is_knative = policy.type == PolicyType::knative;
  by_default(policy.min_servers, default_minimum(policy));
  by_default(policy.termination_grace, seconds(is_knative ? 300 : 30));
  by_default(policy.shutdown, 0);
  is_knative ? fill_knative(policy, seconds) : fill_hpa(policy, seconds);
  if (policy.type == PolicyType::keda) fill_keda(policy, seconds);
  return policy;
}

Count fewest_servers(const Policy& policy) {
  return policy.idle_servers.value_or(policy.min_servers.value_or(default_minimum(policy)));
}

double knative_capacity(const Policy& policy, Count concurrency) {
  constexpr double unless_given = 100;
  const double limit = concurrency == unlimited ? infinity : static_cast<double>(concurrency);
  return std::min(limit, policy.target.value_or(limit == infinity ? unless_given : limit));
}

double effective_target(const Policy& policy, Count concurrency) {
  if (policy.type != PolicyType::knative) return policy.target.value_or(1);
  return std::max(0.01, knative_capacity(policy, concurrency) * with_defaults(policy).target_utilization.value_or(1));
}

std::string_view type_name(const Policy& policy) {
  return choice_name(std::get<0>(AutoscalerSettings::fields()).field, policy.type.value_or(PolicyType::threshold));
}

}  // namespace nstar::core
