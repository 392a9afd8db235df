// Systems that many tests use, and a generator of others.
#pragma once

#include <numeric>
#include <random>

#include "model/load.hpp"
#include "model/system.hpp"

namespace nstar::core::test {

inline System queue(Distribution gap, Distribution service, Count servers = 1) {
  System system;
  system.arrivals = Renewal{std::move(gap)};
  system.service = std::move(service);
  system.servers = servers;
  return system;
}

/// The times ascend from 0.
inline System replay(std::vector<double> times, const std::vector<double>& services, Count servers) {
  std::adjacent_difference(times.begin(), times.end(), times.begin());
  System system;
  system.arrivals = Trace{std::make_shared<std::vector<double>>(times), 1, {}};
  system.service = ServiceTrace{std::make_shared<std::vector<double>>(services), 1, {}};
  system.servers = servers;
  return system;
}

inline Gamma gamma_of(double mean, double cv) { return {1 / (cv * cv), mean * cv * cv}; }

inline Policy threshold(Count n) {
  Policy policy;
  policy.n = n;
  return policy;
}

/// Zhernovyi's five servers.
inline System five_servers(Count n) {
  System system = queue(gamma_of(1, 1.5), Uniform{0, 5}, 5);
  system.policy = threshold(n);
  system.cost = {.holding = 15, .startup = 1500};
  return system;
}

/// Draws stable systems. Constants are tenths, so that ties are common and rounding would split them.
class SystemGenerator {
 public:
  explicit SystemGenerator(unsigned seed) : random_(seed) {}

  Count whole(Count from, Count to) {
    return from + static_cast<Count>(random_() % static_cast<unsigned>(to - from + 1));
  }
  bool one_in(Count n) { return whole(1, n) == 1; }
  double tenths(Count from, Count to) { return static_cast<double>(whole(from, to)) * 0.1; }

  /// With a mean between 0.1 and `most_tenths` tenths.
  Distribution duration(Count most_tenths) {
    const double mean = tenths(1, most_tenths);
    switch (whole(0, 5)) {
      case 0:
        return Exponential{mean};
      case 1:
        return Uniform{0, 2 * mean};
      case 2:
        return gamma_of(mean, 1.5);
      case 3:
        return Empirical{std::make_shared<std::vector<double>>(std::vector{0.0, mean, 2 * mean}), 1, {}};
      default:
        return Deterministic{mean};
    }
  }

  Policy joint_policy() {
    Policy policy;
    if (one_in(3)) {
      policy.n = whole(1, 12);
    } else if (one_in(3)) {
      policy.bilevel = Bilevel{tenths(0, 10), whole(1, 4), whole(4, 200)};
    }
    if (one_in(5)) policy.t = Deterministic{tenths(1, 40)};
    if (one_in(5)) policy.d = tenths(0, 90);
    if (one_in(5)) policy.oldest_wait = tenths(0, 40);
    if (!policy.t && one_in(4)) policy.poll = tenths(1, 20);
    if (one_in(4)) policy.setup = duration(20);
    if (one_in(3)) policy.idle_timeout = Deterministic{tenths(0, 12)};
    return policy;
  }

  /// Unlimited room, and everyone is served.
  System patient_system() {
    System system = queue(duration(10), one_in(12) ? Deterministic{0} : duration(30));
    if (one_in(6)) system.arrivals = Sequence{{tenths(0, 3), tenths(0, 3), tenths(2, 12)}};
    if (one_in(6)) {
      system.arrivals = MarkovRenewal{{{0.6, 0.4}, {0.9, 0.1}}, {duration(10), duration(10)}};
      system.service = ServiceByState{{duration(30), duration(10)}};
    }
    system.servers = static_cast<Count>(offered_load(system) * 1.15) + whole(1, 3);
    if (!one_in(8)) system.policy = joint_policy();
    return system;
  }

  /// With any of finite room, patience, an orbit and one-by-one servers.
  System any_system() {
    System system = patient_system();
    if (one_in(2)) system.patience = duration(40);
    if (one_in(2)) {
      system.waiting_room = whole(0, 4);
      system.retrial = Retrial{duration(20), tenths(0, 9), system.patience ? tenths(0, 8) : 0};
    }
    if (!system.policy) return system;
    // A timed trigger fires however few the station can hold.
    if (!system.policy->t) system.policy->oldest_wait = tenths(0, 10);
    if (one_in(3)) system.policy->per_server = whole(1, 3);
    if (one_in(4)) system.policy->min_servers = whole(0, system.servers);
    return system;
  }

 private:
  std::mt19937 random_;
};

}  // namespace nstar::core::test
