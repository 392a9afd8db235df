// The oracle that simulates.
#pragma once

#include <functional>
#include <memory>

#include "oracle/oracle.hpp"

namespace nstar::core {

class Cluster;

/// What the front end lends to a run. None of it changes a result, short of an interruption.
struct Resources {
  /// 0 for all that the machine has.
  int threads = 0;
  /// Polled often, from any thread.
  std::function<bool()> stop_requested;
  /// Called now and then, from one thread at a time, with the customers simulated so far.
  std::function<void(Count)> progress;
  /// The processes that share the work, each of which must make the same calls; null for this one alone.
  Cluster* cluster = nullptr;
  Onlooker* onlooker = nullptr;
};

/// Takes the seed and the limits on customers from the settings. Where `counts_late_waits`, the share of waits within
/// one of `wait_limits` is exact unless a service level is asked for too. That matters if many wait just so long, as
/// for a set-up.
std::unique_ptr<Oracle> make_simulation_oracle(const RunSettings& settings, Resources resources,
                                               WaitLimits wait_limits = {});

}  // namespace nstar::core
