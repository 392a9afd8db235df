#include "output/summary/controller_terms.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "model/capacity.hpp"
#include "model/fields.hpp"
#include "model/path.hpp"
#include "output/summary/settings.hpp"

namespace nstar::core {
namespace {

/// What a key is called under each controller that has it.
struct Terms {
  std::string_view key, hpa, keda, knative;
};

constexpr std::array controller_terms{
    Terms{"servers", "maxReplicas", "maxReplicaCount", "max-scale"},
    Terms{"concurrency", "", "", "containerConcurrency"},
    Terms{"min_servers", "minReplicas", "minReplicaCount", "min-scale"},
    Terms{"target", "averageValue", "the trigger's target", "target"},
    Terms{"termination_grace", "terminationGracePeriodSeconds", "terminationGracePeriodSeconds", "timeoutSeconds"},
    Terms{"stabilization_window", "stabilizationWindowSeconds", "stabilizationWindowSeconds", ""},
    Terms{"value", "value", "value", ""},
    Terms{"period", "periodSeconds", "periodSeconds", ""},
    Terms{"activation", "", "the trigger's activation value", ""},
    Terms{"polling_interval", "", "pollingInterval", ""},
    Terms{"cooldown_period", "", "cooldownPeriod", ""},
    Terms{"initial_cooldown_period", "", "initialCooldownPeriod", ""},
    Terms{"idle_servers", "", "idleReplicaCount", ""},
    Terms{"target_utilization", "", "", "target-utilization-percentage"},
    Terms{"window", "", "", "window"},
    Terms{"panic_window", "", "", "panic-window-percentage"},
    Terms{"panic_threshold", "", "", "panic-threshold-percentage"},
    Terms{"scale_down_delay", "", "", "scale-down-delay"},
    Terms{"retention_period", "", "", "scale-to-zero-pod-retention-period"},
    Terms{"activation_scale", "", "", "activation-scale"}};

std::string cron_term(const Path& path, std::size_t triggers) {
  const std::string_view key = path.field->name;
  const std::string_view term = key == "from" ? "start" : key == "to" ? "end" : "desiredReplicas";
  if (triggers == 1) return fmt::format("the cron trigger's {}", term);
  return fmt::format("{} of cron trigger {}", term, list_index(path.steps[2]).value_or(0) + 1);
}

}  // namespace

std::optional<std::string> controller_term(const Scenario& scenario, const std::string& path) {
  const std::optional<Policy>& policy = scenario.system.policy;
  const Path parsed = parse_path(path);
  const bool is_own = parsed.steps.size() == 1 || (parsed.steps.front() == "policy" && parsed.timing_depth == 0);
  if (!policy || !policy->type || !is_own) return {};
  if (parsed.section == Section::warm_hours && policy->schedule) return cron_term(parsed, policy->schedule->size());
  const auto* terms = std::ranges::find(controller_terms, parsed.field->name, &Terms::key);
  if (terms == controller_terms.end()) return {};
  const std::string term(policy->type == PolicyType::hpa    ? terms->hpa
                         : policy->type == PolicyType::keda ? terms->keda
                                                            : terms->knative);
  if (term.empty()) return {};
  if (!path.starts_with("policy.behavior.")) return term;
  const std::string limit = parsed.section == Section::scaling_limit ? "policies[" + parsed.steps[4] + "]." : "";
  return (parsed.steps[2] == "scale_up" ? "scaleUp." : "scaleDown.") + limit + term;
}

std::string controller_value(const Scenario& scenario, const Setting& setting) {
  const std::optional<Policy>& policy = scenario.system.policy;
  if (policy && controller_term(scenario, setting.path) && setting.value < infinity) {
    const ValueRule rule = parse_path(setting.path).rule;
    if (rule.quantity == Quantity::share) return format_number(100 * setting.value) + "%";
    if (rule.quantity == Quantity::duration && !rule.is_time_of_day) {
      return format_number(policy->in_seconds(setting.value)) + " s";
    }
  }
  return setting_text(scenario, setting);
}

std::vector<ChangedSetting> changed_settings(const Scenario& scenario, const Settings& settings) {
  std::vector<ChangedSetting> changes;
  for (const Setting& setting : settings) {
    const std::string& path = setting.path;
    const auto today = std::ranges::count(scenario.left_out, path) > 0 ? std::nullopt : value_at(scenario, path);
    if (today != setting.value) changes.push_back({path, today, setting.value});
  }
  return changes;
}

std::vector<std::string> change_clauses(const Scenario& scenario, const Settings& settings) {
  return mapped(changed_settings(scenario, effective_settings(scenario, settings)), [&](const ChangedSetting& change) {
    const std::string term = controller_term(scenario, change.path).value_or(short_path(change.path));
    const std::string to = controller_value(scenario, {change.path, change.to});
    if (!change.from) return fmt::format("set {} to {}", term, to);
    const char* verb = parse_path(change.path).rule.is_time_of_day ? "move"
                       : change.to > *change.from                  ? "raise"
                                                                   : "lower";
    return fmt::format("{} {} from {} to {}", verb, term, controller_value(scenario, {change.path, *change.from}), to);
  });
}

std::string new_behavior_sentence(const Scenario& scenario, const Settings& settings) {
  const auto has_behavior = [](const Scenario& one) { return one.system.policy && one.system.policy->behavior; };
  if (has_behavior(scenario) || !has_behavior(with(scenario, settings))) return "";
  return "That gives the HPA a behavior section, with which it also scales up by other rules; the figures include "
         "that.";
}

}  // namespace nstar::core
