// Textbook event-list simulators, on the standard library alone: what nstar's speed is measured against.
#pragma once

#include <cstdint>

namespace nstar::core::baseline {

/// At each switch-off the next threshold is n1 with probability p, else n2. With n1 = n2 it is the N-policy.
struct Thresholds {
  int n1 = 1;
  int n2 = 1;
  double p = 1;
};

struct SwitchedMeans {
  double in_system = 0;
  double wait = 0;
  double cycle = 0;
};

/// Five servers that switch off when the system empties; gamma gaps of mean 1 and cv 1.5; service U(0, 10 load).
SwitchedMeans simulate_switched(Thresholds policy, std::int64_t customers, std::uint64_t seed, double load = 0.5);

struct RetrialMeans {
  double in_orbit = 0;
  double wait = 0;
};

/// D/M/2 with gaps of 1 and no waiting room. Each blocked customer retries after exponential delays until served.
RetrialMeans simulate_retrial(double service_rate, double retry_rate, std::int64_t customers, std::uint64_t seed);

}  // namespace nstar::core::baseline
