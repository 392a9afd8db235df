#include "output/summary/system.hpp"

#include <fmt/format.h>

#include "model/capacity.hpp"
#include "model/timetable.hpp"
#include "output/numbers.hpp"
#include "output/summary/models.hpp"
#include "policies/autoscaler/defaults.hpp"
#include "policies/autoscaler/time_scales.hpp"

namespace nstar::core {
namespace {

std::string_view server_noun(const System& system) { return has_autoscaler(system) ? "replica" : "server"; }

std::string slowdown_clause(const System& system) {
  if (!has_slowdown(system)) return ", and none slows another";
  if (system.concurrency == unlimited) {
    return fmt::format(", and each after the first adds {}% to the time of all",
                       format_number(100 * system.slowdown.share, 3));
  }
  return fmt::format(", and a service takes {} times as long when it is full", format_number(full_slowdown(system), 3));
}

/// Describes a policy that has a `type`.
class AutoscalerWords {
 public:
  explicit AutoscalerWords(const Scenario& scenario)
      : system_(scenario.system), policy_(with_defaults(system_.policy.value())), unit_(scenario.time_unit) {}

  [[nodiscard]] std::vector<std::string> sentences() const {
    const std::string_view name = policy_.type == PolicyType::hpa    ? "An HPA"
                                  : policy_.type == PolicyType::keda ? "KEDA"
                                                                     : "Knative";
    const Count fewest = fewest_servers(policy_);
    if (fewest >= system_.servers) {
      return {fmt::format("{} keeps {} at all times.", name, format_plural(fewest, "replica"))};
    }
    const std::string range = system_.servers == unlimited ? fmt::format("{} or more replicas", fewest)
                                                           : fmt::format("{} to {} replicas", fewest, system_.servers);
    std::vector<std::string> all{fmt::format("{} runs {}, and aims at {} {} for each.", name, range,
                                             format_number(effective_target(policy_, system_.concurrency), 4),
                                             counted())};
    all.push_back(policy_.type == PolicyType::knative ? knative_windows() : hpa_windows());
    if (policy_.type == PolicyType::keda && fewest == 0) all.push_back(keda_polls());
    all.push_back(life_of_replica());
    return all;
  }

 private:
  [[nodiscard]] std::string time(std::optional<double> duration) const {
    return format_duration(duration.value(), unit_);
  }
  [[nodiscard]] std::string_view counted() const {
    return policy_.metric == HpaSettings::Reading::waiting ? "waiting" : "present";
  }

  [[nodiscard]] std::string hpa_windows() const {
    const Behavior behavior = effective_behavior(policy_);
    const auto window = [&](const std::optional<ScalingRules>& rules, std::string_view direction) {
      return rules.value().select_policy == ScalingRules::Select::disabled
                 ? fmt::format("never scales {}", direction)
                 : fmt::format("has a scale-{} window of {}", direction, time(rules.value().stabilization_window));
    };
    const ScalingRules& up = behavior.scale_up.value();
    const bool rises_at_once = up.stabilization_window == 0 && up.select_policy != ScalingRules::Select::disabled;
    return fmt::format("{} syncs every {}{}, and {}.", policy_.type == PolicyType::keda ? "Its HPA" : "It",
                       time(policy_.sync_period), rises_at_once ? "" : ", " + window(up, "up"),
                       window(behavior.scale_down, "down"));
  }

  [[nodiscard]] std::string keda_polls() const {
    const std::string wakes_to =
        policy_.idle_servers ? fmt::format(" to {}", format_plural(policy_.min_servers.value(), "replica")) : "";
    const std::string wakes_for =
        policy_.activation == 0 ? "anyone" : "more than " + format_number(policy_.activation.value());
    return fmt::format("KEDA polls every {}, wakes{} for {} {}, and scales to zero after a cool-down of {}.",
                       time(policy_.polling_interval), wakes_to, wakes_for, counted(), time(policy_.cooldown_period));
  }

  [[nodiscard]] std::string knative_windows() const {
    std::string text = "It averages over a stable window of " + time(policy_.window);
    if (policy_.scale_down_delay > 0) text += ", with a scale-down delay of " + time(policy_.scale_down_delay);
    if (fewest_servers(policy_) > 0) return text + ".";
    return fmt::format("{}, and scales to zero after about {} with nobody present.", text,
                       time(knative_time_to_zero(policy_)));
  }

  [[nodiscard]] std::string life_of_replica() const {
    const Distribution setup = policy_.setup.value_or(Deterministic{0});
    const std::string start = mean(setup) == 0 ? "is ready at once"
                              : is_constant(setup)
                                  ? fmt::format("takes {} to start", time(mean(setup)))
                                  : fmt::format("takes {} on average to start", format_time(mean(setup), 3, unit_));
    const std::string stop = policy_.termination_grace == infinity
                                 ? "finishes its work"
                                 : fmt::format("has {} to finish its work", time(policy_.termination_grace));
    return fmt::format("A new replica {}, and a stopped one {}.", start, stop);
  }

  const System& system_;
  Policy policy_;
  TimeUnit unit_;
};

std::string warm_hours_sentence(const System& system, const std::vector<WarmHours>& schedule) {
  constexpr std::size_t most_named = 3;
  const auto clock_time = [&](double time) {
    return time_of_day_text(time / wall_clock_of(system.arrivals)->day * 86'400);
  };
  std::vector<std::string> parts;
  for (const WarmHours& hours : schedule) {
    if (parts.size() == most_named) {
      parts.push_back(fmt::format("and has {} more entries", schedule.size() - most_named));
      break;
    }
    parts.push_back(fmt::format(
        "{} warm from {} to {}{}{}", format_plural(std::min(hours.min_servers, system.servers), server_noun(system)),
        clock_time(hours.from), clock_time(hours.to), hours.timezone ? " in " + *hours.timezone : "",
        hours.days ? " (" + *hours.days + ")" : ""));
  }
  return fmt::format("The schedule keeps {}.", joined(parts, "; "));
}

}  // namespace

std::vector<std::string> slot_sentences(const Scenario& scenario) {
  const System& system = scenario.system;
  if (system.concurrency == 1) return {};
  const std::string most =
      system.concurrency == unlimited ? "any number of" : fmt::format("up to {}", system.concurrency);
  std::vector<std::string> sentences{
      fmt::format("Each {} takes {} customers at once{}.", server_noun(system), most, slowdown_clause(system))};
  if (system.servers > 1 && !slots_are_servers(system)) {
    sentences.push_back(fmt::format("A customer goes to the {} that has the {}.", server_noun(system),
                                    effective_routing(system) == Routing::pack ? "most, and a free slot" : "fewest"));
  }
  return sentences;
}

std::vector<std::string> system_sentences(const Scenario& scenario) {
  const System& system = scenario.system;
  std::vector<std::string> sentences;
  if (has_autoscaler(system)) sentences = AutoscalerWords(scenario).sentences();
  if (system.policy && system.policy->schedule && !system.policy->schedule->empty()) {
    sentences.push_back(warm_hours_sentence(system, *system.policy->schedule));
  }
  std::ranges::move(slot_sentences(scenario), std::back_inserter(sentences));
  std::ranges::move(model_sentences(scenario), std::back_inserter(sentences));
  return sentences;
}

std::string servers_heading(const System& system) { return has_autoscaler(system) ? "Most replicas" : "Servers"; }

std::string busy_heading(const System& system) {
  return system.batch ? "In service" : system.concurrency == 1 ? "Busy servers" : "Busy slots";
}

Metric delay_metric(const System& system) {
  const bool nobody_waits = has_slots_for_all(system) && !has_autoscaler(system) && !waits_for_batches(system);
  return {nobody_waits ? MetricKind::mean_in_system : MetricKind::mean_wait};
}

}  // namespace nstar::core
