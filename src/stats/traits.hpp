// What is known about a system without running it, as far as it bears on reading its tallies.
#pragma once

#include <string>
#include <vector>

#include "model/metric.hpp"

namespace nstar::core {

struct Traits {
  explicit Traits(const System& system);

  /// As they bear on the figures of one class; with none, these.
  [[nodiscard]] Traits of_class(std::optional<std::size_t> customer_class) const;

  /// Every replication is the same, so whatever one does not show cannot happen.
  bool deterministic = false;
  bool can_wait = false;
  bool can_block = false;
  bool can_lose = false;
  bool can_abandon = false;
  bool can_start_up = false;
  bool can_interrupt = false;
  /// A rough number of events in a burst, and a rough length of a wait: the size of a rare event not yet seen.
  double burst = 1;
  double typical_wait = 0;
  /// Under an autoscaler: a rough time for which a start-up is paid.
  double replica_life = 0;
  /// Sum::not_off_area counts this many for each server: its slots, where the engine ran those as servers.
  double counted_per_server = 1;
  /// If finite, Sum::late counts the waits above this time, exactly where a histogram would have to split a bin.
  double late_after = infinity;
  /// Moments of the wait, and of the service time, are finite exactly below these orders.
  double wait_tail_index = infinity;
  double service_tail_index = infinity;
  double gap_tail_index = infinity;
  /// What differs from class to class.
  struct OfClass {
    bool can_abandon = false;
    double late_after = infinity;
    double wait_tail_index = infinity;
  };
  std::vector<OfClass> classes;
};

/// A warning if heavy tails leave the estimates without a finite variance.
std::vector<std::string> tail_warnings(const Traits& traits);

/// Whether a limit on a percentile of the wait becomes `late_after`: the arrivals are a log, or have periods.
bool counts_late_waits(const System& system);

}  // namespace nstar::core
