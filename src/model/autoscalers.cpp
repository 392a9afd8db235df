// The rules that the real autoscalers hold their settings to.
#include <cmath>

#include <fmt/format.h>

#include "model/path.hpp"
#include "model/rota.hpp"
#include "model/validity.hpp"
#include "policies/autoscaler/defaults.hpp"

namespace nstar::core {
namespace {

/// The types of policy that have a setting.
Words types_with(Feature setting) {
  switch (setting) {
    case Feature::setup:
    case Feature::min_servers:
      return {"threshold", "hpa", "keda", "knative"};
    case Feature::autoscaler:
      return {"hpa", "keda", "knative"};
    case Feature::hpa_loop:
      return {"hpa", "keda"};
    case Feature::keda_loop:
      return {"keda"};
    case Feature::knative_loop:
      return {"knative"};
    case Feature::warm_hours:
      return {"threshold", "keda"};
    default:
      return {"threshold"};
  }
}

void check_keys(const Policy& policy) {
  for_each_setting(policy, [&](const Field& field, bool is_given) {
    if (!is_given) return;
    const Words types = types_with(field.feature);
    if (has_word(types, type_name(policy))) return;
    const std::string path = join_path("policy", field.name);
    refuse(path, fmt::format("{} goes with policy.type {}, but this policy's type is {}; remove it, or change the type",
                             path, listed(types, "or"), type_name(policy)));
  });
}

void check_seconds(const SecondsRule& rule, const std::string& path, double seconds) {
  if (seconds < rule.least || seconds > rule.most) {
    const std::string range = rule.most == infinity ? fmt::format("at least {} s", rule.least)
                              : rule.least == 0     ? fmt::format("at most {} s", rule.most)
                                                    : fmt::format("between {} s and {} s", rule.least, rule.most);
    refuse(path, fmt::format("{} is {} s, but the controller needs it to be {}", path, seconds, range));
  }
  if (rule.is_whole && seconds != std::floor(seconds)) {
    refuse(path, fmt::format("{} is {} s, but the controller takes only whole seconds; use {} s or {} s", path, seconds,
                             std::floor(seconds), std::ceil(seconds)));
  }
}

template <class Value>
void check_durations(const Policy& policy, const Value& value, const Field& field, const std::string& path) {
  if constexpr (std::same_as<Value, double>) {
    if (field.rule.quantity == Quantity::duration) check_seconds(field.seconds, path, policy.in_seconds(value));
  } else if constexpr (HasFields<Value>) {
    for_each_field(value, [&](const Field& key, const auto& member) {
      check_durations(policy, member, key, join_path(path, key.name));
    });
  } else if constexpr (ListOfParts<Value>) {
    for (std::size_t i = 0; i < value.size(); ++i) {
      check_durations(policy, value[i], field, join_path(path, std::to_string(i)));
    }
  } else if constexpr (requires { value.has_value(); }) {
    if (value) check_durations(policy, *value, field, path);
  }
}

void check_behavior(const Behavior& behavior) {
  for_each_field(behavior, [](const Field& field, const std::optional<ScalingRules>& direction) {
    if (!direction || !direction->policies || !direction->policies->empty()) return;
    const std::string path = fmt::format("policy.behavior.{}.policies", field.name);
    refuse(path, fmt::format("{} is empty; give at least one, or remove it to get the HPA's defaults", path));
  });
}

void check_hpa(const Policy& policy) {
  if (policy.behavior) check_behavior(*policy.behavior);
  if (!policy.target) {
    refuse("policy", fmt::format("policy.type {} needs policy.target, the customers for each replica that it aims at",
                                 type_name(policy)));
  }
  if (policy.target < 0.001) refuse("policy.target", "policy.target is held in thousandths; give at least 0.001");
  if (policy.type == PolicyType::hpa && policy.min_servers == 0) {
    refuse("policy.min_servers", "an HPA cannot scale to zero; give policy.min_servers at least 1, or use type keda");
  }
  if (policy.idle_servers > 0) {
    refuse("policy.idle_servers", "KEDA supports only 0 for policy.idle_servers; use that, or remove it");
  }
  if (policy.idle_servers && policy.min_servers.value_or(0) == 0) {
    refuse("policy.idle_servers",
           "policy.idle_servers must be below min_servers, which is 0; remove it, or raise that");
  }
}

void check_knative(const System& system, const Policy& policy) {
  constexpr Count most_concurrency = 1000;
  if (system.concurrency > most_concurrency && system.concurrency != unlimited) {
    refuse("concurrency", fmt::format("Knative takes a concurrency of at most {}, or unlimited", most_concurrency));
  }
  if (policy.target.value_or(1) < 0.01) refuse("policy.target", "Knative takes a policy.target of at least 0.01");
  if (const auto scale = policy.activation_scale; scale && (scale < policy.min_servers || scale > system.servers)) {
    refuse("policy.activation_scale",
           fmt::format("policy.activation_scale ({}) must lie between min_servers and servers", *scale));
  }
}

}  // namespace

std::optional<Fault> find_invalid_for_type(const System& system, const Policy& policy) {
  try {
    check_keys(policy);
    if (!policy.type) return {};
    if (policy.second == 0) {
      refuse("policy.type", fmt::format("policy.type {} counts in seconds, so it needs a time_unit; add one, such as "
                                        "`time_unit: s`",
                                        type_name(policy)));
    }
    if (has_rota(system)) {
      refuse("servers", "under an autoscaler, servers is the most replicas; give one count, and not a list or a rota");
    }
    check_durations(policy, policy, {}, "policy");
    policy.type == PolicyType::knative ? check_knative(system, policy) : check_hpa(policy);
    return {};
  } catch (const ScenarioError& error) {
    return error.fault();
  }
}

}  // namespace nstar::core
