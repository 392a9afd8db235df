// Generates systems with classes, groups, batches, breakdowns, hysteresis and random timers.
#pragma once

#include "model/features.hpp"
#include "model/validity.hpp"
#include "policies/autoscaler/defaults.hpp"
#include "support/systems.hpp"

namespace nstar::core::test {

/// The classes are named a, b, c and so on.
inline void add_class(System& system, Distribution gap, std::optional<Service> service = {}) {
  const std::string name(1, static_cast<char>('a' + system.classes.size()));
  system.classes.push_back({name, Renewal{std::move(gap)}, {}, std::move(service)});
  pool_arrivals(system);
}

class MixedGenerator : public SystemGenerator {
 public:
  using SystemGenerator::SystemGenerator;

  Group group() {
    if (one_in(3)) return Group::of(static_cast<double>(whole(1, 3)));
    return one_in(2) ? Group{.geometric_mean = tenths(12, 25)} : Group{{1, 2, 5}, {0.5, 0.3, 0.2}};
  }

  /// Any valid mix of the parts, under any kind of policy.
  System mixed_system() {
    for (;;) {
      System system = any_system();
      if (one_in(2)) split_into_classes(system);
      if (system.classes.empty() && one_in(2)) system.group = group();
      if (one_in(3)) system.batch = batch();
      if (one_in(3)) system.breakdowns = Breakdowns{duration(80), duration(20)};
      if (!system.batch && one_in(4)) system.concurrency = whole(2, 3);
      if (system.concurrency > 1 && one_in(2)) system.slowdown.share = tenths(1, 10);
      if (system.retrial && one_in(2)) system.retrial->discipline = Retrial::Who::head;
      if (system.policy) vary_policy(*system.policy);
      if (find_invalid_traffic(system)) continue;
      system.servers = std::max(system.servers, static_cast<Count>(1.3 * offered_servers(system)) + 1);
      if (!find_invalid(system) && features_of(system).has_any(mixed_models)) return system;
    }
  }

 private:
  Batch batch() {
    Batch drawn{whole(1, 6)};
    if (one_in(2)) drawn.min = whole(1, drawn.max);
    if (one_in(2)) drawn.window = tenths(0, 20);
    if (one_in(2)) drawn.per_customer = tenths(0, 2);
    return drawn;
  }

  void split_into_classes(System& system) {
    system.service = duration(20);
    for (Count k = whole(1, 3); k > 0; --k) {
      add_class(system, duration(30), one_in(2) ? std::optional<Service>(duration(30)) : std::nullopt);
      CustomerClass& kind = system.classes.back();
      if (one_in(3)) kind.group = group();
      kind.has_own_patience = one_in(3);
      if (kind.has_own_patience && one_in(2)) kind.patience = duration(30);
    }
    system.discipline = static_cast<Discipline>(whole(0, 2));
  }

  void vary_policy(Policy& policy) {
    if (policy.t && one_in(2)) policy.t = duration(30);
    if (one_in(3)) policy.idle_timeout = duration(20);
    if (one_in(3)) policy.off_at = whole(0, 3);
    if (!one_in(5)) return;
    // An autoscaler that stops replicas soon, and kills those that do not finish at once.
    policy = {};
    policy.type = one_in(2) ? PolicyType::hpa : PolicyType::knative;
    policy.second = 0.1;
    policy.target = 2;
    policy.termination_grace = tenths(0, 10);
    policy.setup = duration(10);
    policy = with_defaults(policy);
  }
};

}  // namespace nstar::core::test
