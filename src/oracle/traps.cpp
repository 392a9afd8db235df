#include "oracle/traps.hpp"

#include <fmt/format.h>

#include "fields/limits.hpp"
#include "model/capacity.hpp"
#include "model/load.hpp"
#include "policies/autoscaler/defaults.hpp"

namespace nstar::core {
namespace {

class Traps {
 public:
  Traps(const System& system, const Tally& seen) : system_(system), policy_(*system.policy), seen_(seen) {}

  [[nodiscard]] std::string zero_with_work() const {
    if (seen_[Sum::zeroed_with_work] == 0) return {};
    const bool misses_service = policy_.metric == HpaSettings::Reading::waiting;
    const std::string_view cure =
        policy_.type == PolicyType::knative ? "Lengthen policy.window or policy.scale_down_delay"
        : misses_service         ? "The metric `waiting` does not see work in progress: count that too (`present`), or "
                                   "lengthen policy.cooldown_period"
        : policy_.activation > 0 ? "KEDA takes a backlog of up to policy.activation for none: lower that"
                                 : "KEDA sees only the work that is there when it polls: lengthen "
                                   "policy.cooldown_period";
    return fmt::format(
        "The autoscaler scaled to zero with work present, {}. {}, or keep a replica with "
        "policy.min_servers.",
        how_often(Sum::zeroed_with_work), cure);
  }

  [[nodiscard]] std::string cut_short() const {
    if (seen_[Sum::interrupted] == 0) return {};
    return fmt::format(
        "{} of requests were cut short and had to start again, as their replica was stopped and they "
        "outlasted its grace of {:g} s. Lengthen policy.termination_grace.",
        share(Sum::interrupted, Sum::arrivals), policy_.in_seconds(policy_.termination_grace.value_or(0)));
  }

  [[nodiscard]] std::string two_for_one() const {
    const double target = effective_target(policy_, system_.concurrency);
    if (seen_[Sum::doubled_for_one] == 0 || target >= 1) return {};
    // Knative's target counts only up to the concurrency.
    const bool has_low_target = policy_.target && *policy_.target < static_cast<double>(system_.concurrency);
    const std::string_view keys = policy_.type != PolicyType::knative ? "policy.target"
                                  : has_low_target                    ? "policy.target_utilization or policy.target"
                                                                      : "policy.target_utilization";
    return fmt::format(
        "The autoscaler ran two or more pods for one request, {}: it aims at {:.3g} of a request for "
        "each pod. Raise {} until that is at least 1.",
        how_often(Sum::doubled_for_one), target, keys);
  }

  /// Knative has one setting for both the grace and the longest response.
  [[nodiscard]] std::string timed_out() const {
    const double timeout = policy_.termination_grace.value_or(infinity);
    if (policy_.type != PolicyType::knative || timeout == infinity || timeout == 0) return {};
    const double late = seen_.sojourns.total() - seen_.sojourns.count_at_most(timeout);
    if (late < 0.5) return {};
    return fmt::format(
        "{:.3g}% of requests took longer than the grace of {:g} s. In Knative that is timeoutSeconds, after which a "
        "request that has not been answered fails; these figures let them all finish. Lengthen "
        "policy.termination_grace.",
        100 * late / seen_.sojourns.total(), policy_.in_seconds(timeout));
  }

  [[nodiscard]] std::string cold_start_too_long() const {
    // The odd slow start of a random set-up is no fault of the settings.
    constexpr double noticeable = 0.01;
    if (seen_[Sum::stopped_in_set_up] <= noticeable * seen_[Sum::startups] || !policy_.setup) return {};
    const std::string_view windows = policy_.type == PolicyType::knative ? "policy.scale_down_delay or policy.window"
                                     : policy_.type == PolicyType::keda
                                         ? "policy.cooldown_period or policy.behavior.scale_down.stabilization_window"
                                         : "policy.behavior.scale_down.stabilization_window";
    return fmt::format(
        "{} of the pods that were started were stopped before they were ready: the cold start ({:.3g} s "
        "on average) is longer than the window that keeps a pod. Lengthen {}.",
        share(Sum::stopped_in_set_up, Sum::startups), policy_.in_seconds(mean(*policy_.setup)), windows);
  }

 private:
  [[nodiscard]] std::string share(Sum part, Sum whole) const {
    return fmt::format("{:.3g}%", 100 * std::min(seen_[part] / seen_[whole], 1.0));
  }

  [[nodiscard]] std::string how_often(Sum event) const {
    constexpr double hour = 3600;
    const bool is_finite = is_finite_run(system_);
    const double times = is_finite
                             ? seen_[event] / seen_[Sum::arrivals] * customers_in_pass(system_)
                             : seen_[event] / policy_.in_seconds(seen_[Sum::time] + seen_[Sum::closed_time]) * hour;
    const std::string count = times < 10 ? fmt::format("{:.2g}", times) : fmt::format("{:.0f}", times);
    return fmt::format("{} {}", count == "1" ? "once" : count + " times", is_finite ? "in the run" : "an hour");
  }

  const System& system_;
  const Policy& policy_;
  const Tally& seen_;
};

}  // namespace

std::vector<std::string> trap_warnings(const System& system, const Tally& seen) {
  if (!has_autoscaler(system) || seen[Sum::arrivals] == 0) return {};
  const Traps traps(system, seen);
  std::vector warnings{traps.zero_with_work(), traps.cut_short(), traps.timed_out(), traps.two_for_one(),
                       traps.cold_start_too_long()};
  std::erase(warnings, "");
  return warnings;
}

Fault never_finishes_fault(const System& system) {
  const Policy& policy = system.policy.value();
  const double grace = policy.termination_grace.value_or(infinity);
  if (grace == infinity) {
    return {Fault::Kind::unstable, "policy",
            "some work can never finish: the autoscaler starts no replica for it; raise policy.min_servers"};
  }
  const std::string evidence = is_finite_run(system)
                                   ? "each time that it starts"
                                   : fmt::format("as many as {} times for one request", limits::cuts_per_customer);
  return {
      Fault::Kind::unstable, "policy.termination_grace",
      fmt::format("some work can never finish: {}, its replica is stopped and then killed after the grace of {:g} s; "
                  "lengthen policy.termination_grace{}",
                  evidence, policy.in_seconds(grace),
                  policy.metric == HpaSettings::Reading::waiting
                      ? ", or let the autoscaler see work in progress with `metric: present`"
                  : policy.activation > 0 ? ", or lower policy.activation"
                                          : ", or raise policy.min_servers")};
}

}  // namespace nstar::core
