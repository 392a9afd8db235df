// What a system may have beyond the plain queue: renewal arrivals at a fixed number of servers that are always on.
#pragma once

#include <cstdint>
#include <initializer_list>

namespace nstar::core {

enum class Feature {
  markov_arrivals,
  gap_sequence,
  logged_arrivals,
  profile,
  service_by_state,
  service_by_interval,
  logged_service,
  unlimited_servers,
  schedule,
  /// A schedule that changes at other times than between the intervals of a profile.
  free_rota,
  limited_room,
  patience,
  retrial,
  slots,
  slowdown,
  classes,
  groups,
  batches,
  breakdowns,
  /// Only the oldest in the orbit retries.
  orbit_head,
  policy,
  // The settings of a policy. Each declaration names its own.
  threshold,
  bilevel,
  periodic_trigger,
  work_trigger,
  oldest_wait_trigger,
  poll,
  setup,
  idle_timeout,
  min_servers,
  per_server,
  warm_hours,
  off_at,
  /// T or the idle time-out is drawn afresh each time.
  random_timer,
  // The settings of every real autoscaler; of the HPA, which KEDA has too; of KEDA; and of Knative.
  autoscaler,
  hpa_loop,
  keda_loop,
  knative_loop,
  /// A setting that only its controller knows of, which leaves it to the event engine. It must stay last.
  other_setting,
};

/// A set of features. Every engine, solver and shortcut lists those that it supports, and runs only on a subset.
class Features {
 public:
  constexpr Features(std::initializer_list<Feature> features = {}) {
    for (const Feature feature : features) add(feature);
  }

  constexpr void add(Feature feature, bool is_present = true) { bits_ |= is_present ? bit(feature) : 0; }
  [[nodiscard]] constexpr bool has(Feature feature) const { return (bits_ & bit(feature)) != 0; }
  [[nodiscard]] constexpr bool is_within(Features supported) const { return (bits_ & ~supported.bits_) == 0; }
  [[nodiscard]] constexpr bool has_any(Features others) const { return (bits_ & others.bits_) != 0; }
  friend constexpr Features operator|(Features a, Features b) {
    a.bits_ |= b.bits_;
    return a;
  }

 private:
  static_assert(static_cast<int>(Feature::other_setting) < 64);
  static constexpr std::uint64_t bit(Feature feature) { return std::uint64_t{1} << static_cast<int>(feature); }
  std::uint64_t bits_ = 0;
};

}  // namespace nstar::core
