#include "optimize/space/grain.hpp"

#include <algorithm>
#include <cmath>

#include "model/describe.hpp"
#include "model/fields.hpp"
#include "model/load.hpp"
#include "model/money.hpp"
#include "optimize/tuning.hpp"
#include "policies/autoscaler/defaults.hpp"

namespace nstar::core::search {
namespace {

constexpr double an_hour = 3600;

const SearchField* find_searched(const Scenario& scenario, std::string_view path) {
  const auto found = std::ranges::find(scenario.search, path, &SearchField::path);
  return found != scenario.search.end() ? &*found : nullptr;
}

/// The customers that one replica is meant for.
double slots_of(const System& system, const Policy& policy) {
  return system.concurrency == unlimited ? effective_target(policy, unlimited)
                                         : static_cast<double>(system.concurrency);
}

/// Some of KEDA's scalers take only a whole target. A fraction from the user shows that this is not one of them.
bool takes_fractions(const Scenario& scenario, double today) {
  std::vector<double> written{today};
  if (const SearchField* field = find_searched(scenario, "policy.target")) {
    written.insert(written.end(), field->values.begin(), field->values.end());
    written.insert(written.end(), {field->min, field->max, field->step.value_or(1)});
  }
  return std::ranges::any_of(written, [](double value) { return value != std::floor(value); });
}

Grain target_grain(const Scenario& scenario, const Policy& policy, double today) {
  const System& system = scenario.system;
  const double slots = slots_of(system, policy);
  Grain grain{.resolution = 0.001, .low = std::min({today, slots * tuning::least_target, 1.0})};
  if (policy.type == PolicyType::knative) {
    grain.resolution = 0.01;
    // Knative takes the smaller of the target and a replica's slots.
    if (system.concurrency != unlimited && find_searched(scenario, "concurrency") == nullptr) grain.most = slots;
  } else if (policy.type == PolicyType::keda && !takes_fractions(scenario, today)) {
    grain.resolution = 1;
  }
  const double served = tuning::longest_backlog / policy.in_seconds(mean_service(system));
  grain.least = grain.resolution;
  grain.high = slots * std::clamp(served, tuning::first_backlog, tuning::most_backlog);
  return grain;
}

/// The fewest or the most replicas.
Grain replicas_grain(const Scenario& scenario, const Policy& policy, const Path& path) {
  const System& system = scenario.system;
  const double busy = std::min(offered_load(system) / slots_of(system, policy), rules::most_servers);
  Grain grain{.high = std::max(tuning::first_replicas, std::ceil(tuning::peak_over_mean * busy))};
  if (policy.type == PolicyType::hpa || (policy.idle_servers && path.field->feature == Feature::min_servers)) {
    grain.least = 1;
  }
  if (path.text() != "servers" && find_searched(scenario, "servers") == nullptr && system.servers != unlimited) {
    grain.most = static_cast<double>(system.servers);
  }
  return grain;
}

/// For a time that the controller compares with its clock only once in each period.
Grain with_beat(Grain grain, const Scenario& scenario, const Policy& policy, std::string_view period) {
  grain.beat_path = period;
  if (find_searched(scenario, period) == nullptr)
    grain.beat = policy.in_seconds(value_at(scenario, period).value_or(0));
  return grain;
}

std::optional<Grain> own_grain(const Scenario& scenario, const Policy& policy, const Path& path, double today) {
  using enum Effect;
  constexpr std::string_view poll = "policy.polling_interval";
  constexpr std::string_view sync = "policy.sync_period";
  constexpr double knative_tick = 2;
  const std::string_view key = path.field->name;
  if (key == "servers" || key == "min_servers") return replicas_grain(scenario, policy, path);
  if (path.rule.is_time_of_day) {
    constexpr double last_minute = 24 * an_hour - 60;
    return Grain{.resolution = 60, .most = last_minute, .high = last_minute, .effect = key == "to" ? keeps_on : delays};
  }
  if (key == "target") return target_grain(scenario, policy, today);
  if (key == "cooldown_period") {
    Grain grain = with_beat({.lasts_a_beat = true, .high = 6 * an_hour}, scenario, policy, poll);
    grain.least = grain.beat;
    return grain;
  }
  if (key == "initial_cooldown_period") return with_beat({.high = an_hour, .effect = keeps_on}, scenario, policy, poll);
  if (key == "stabilization_window") {
    const Effect effect = path.steps[2] == "scale_down" ? keeps_on : delays;
    return with_beat({.lasts_a_beat = true, .high = an_hour, .effect = effect}, scenario, policy, sync);
  }
  if (path.section == Section::scaling_limit) {
    // A limit on the way down keeps replicas up, the more so the less it allows.
    const Effect effect = (path.steps[2] == "scale_down") == (key == "period") ? keeps_on : delays;
    if (key == "value") return Grain{.high = 1000, .effect = effect};
    Grain grain = with_beat({.lasts_a_beat = true, .high = an_hour, .effect = effect}, scenario, policy, sync);
    grain.least = std::max(std::floor(grain.beat), 1.0);
    return grain;
  }
  if (key == "polling_interval" || key == "sync_period") return Grain{.high = 300, .effect = delays};
  if (key == "termination_grace") return Grain{.high = an_hour, .effect = keeps_on};
  if (key == "tolerance") return Grain{.resolution = 0.01, .most = 0.99, .high = 0.5, .effect = delays};
  if (key == "activation") return Grain{.high = tuning::first_backlog * slots_of(scenario.system, policy)};
  if (key == "idle_servers") return Grain{.most = 1, .high = 1, .effect = keeps_on};
  if (key == "window") return Grain{.high = an_hour};
  if (key == "scale_down_delay") return Grain{.beat = knative_tick, .lasts_a_beat = true, .high = an_hour};
  if (key == "retention_period") return Grain{.beat = knative_tick, .high = an_hour};
  if (key == "target_utilization") return Grain{.resolution = 0.01, .low = 0.1, .high = 1};
  if (key == "panic_window" || key == "panic_threshold") return Grain{.resolution = 0.01, .high = 10, .effect = delays};
  if (key != "activation_scale") return {};
  Grain grain = replicas_grain(scenario, policy, path);
  grain.effect = keeps_on;
  return grain;
}

}  // namespace

InSeconds::InSeconds(const Scenario& scenario, const ValueRule& rule) {
  const auto unit = find_price_time(name(scenario.time_unit));
  if (unit && rule.quantity == Quantity::duration) milliseconds_ = unit->milliseconds;
}

double InSeconds::from(double value) const { return std::round(value * milliseconds_ * 1000) / 1e6; }

std::optional<Grain> grain_of(const Scenario& scenario, const Path& path) {
  const System& system = scenario.system;
  const bool is_controllers = path.steps.front() == "policy" ? path.timing_depth == 0 : path.text() == "servers";
  if (!system.policy || !is_controllers || (!system.policy->type && path.section != Section::warm_hours)) return {};
  const double today = InSeconds(scenario, path.rule).from(value_in_effect(scenario, path));
  std::optional<Grain> grain = own_grain(scenario, *system.policy, path, today);
  if (!grain) return {};
  const Field& field = *path.field;
  grain->least = std::max({grain->least, path.rule.min, field.seconds.least});
  grain->most = std::min({grain->most, path.rule.max, field.seconds.most});
  if (std::isfinite(today)) grain->high = std::max(grain->high, tuning::room_above_today * today);
  if (grain->effect == Effect::unknown) grain->effect = field.tuning.effect;
  return grain;
}

double value_in_effect(const Scenario& scenario, const Path& path) {
  if (const auto value = value_at(scenario, path.text())) return *value;
  Scenario filled = scenario;
  Policy& policy = filled.system.policy.emplace(scenario.system.policy.value_or(Policy{}));
  if (path.field->name == "target") {
    policy.target_utilization = 1;
    return effective_target(policy, scenario.system.concurrency);
  }
  policy.behavior.emplace();
  policy = with_defaults(policy);
  // That leaves activation_scale and idle_servers. To have neither is much like having 1.
  return value_at(filled, path.text()).value_or(1);
}

}  // namespace nstar::core::search
