// How soon a system forgets that it started empty, and so which part of a replication can be measured without bias.
#pragma once

#include <optional>

#include "simulate/prepared.hpp"
#include "simulate/replication.hpp"

namespace nstar::core {

struct Settling {
  /// Customers, or passes through a repeating profile, after which the start no longer matters.
  Count warm_up = 0;
  /// The mean number of customers from any one to the next that finds the system at rest; infinite if that is rare.
  double overrun = infinity;
  /// Whether each such arrival starts the system afresh, so that whole cycles need no warm-up.
  bool regenerates = false;
  /// False if the pilot run ended before the system had settled.
  bool is_certain = true;
  /// Where servers switch but the pilot run showed no cycles: a bound on the chance that an arrival finds them off.
  std::optional<double> rest_chance;
  /// As in Window.
  Count held_on = 0;
  /// Where servers are held on: a generous figure for the time that they would stay off.
  double trigger_delay = 0;
  /// Whether they are not held on because their trigger waits for a rare crowd.
  bool may_stay_off = false;
  /// Whether an autoscaler's count depends on where it started, for longer than any run.
  bool count_may_stick = false;
  /// How many times as long as alone a service takes, on average.
  double slowdown = 1;
  std::optional<Fault> fault;

  template <class Archive>
  void serialize(Archive& archive) {
    bool has_fault = fault.has_value();
    archive(warm_up, overrun, regenerates, is_certain, rest_chance, held_on, trigger_delay, may_stay_off,
            count_may_stick, slowdown, has_fault);
    if (!has_fault) return;
    if (!fault) fault.emplace();
    archive(fault->kind, fault->path, fault->message);
  }
};

/// For steady arrivals, from a pilot run that doubles until it shows many cycles or a short memory.
Settling find_settling(const Prepared& prepared, StreamKey pilot_key);

/// Under a chain with a long memory, or with thousands in service, a shorter replication would be nearly all warm-up.
Count shortest_replication(const Prepared& prepared);

/// The mean time in service that a run shows, over the mean service time; at least 1.
double slowdown_seen(const System& system, const Tally& seen);

/// The window for replications of this length, with the least warm-up. `may_overrun` allows far more customers.
Window choose_window(const Settling& settling, Count length, bool may_overrun);

/// The window of one replication. Its warm-up is lengthened at random, so that a system that moves in regular cycles
/// is caught at a random point of one.
Window staggered(Window window, StreamKey key);

}  // namespace nstar::core
