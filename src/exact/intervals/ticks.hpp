// Uniformisation for a fixed time: a chain steps at the ticks of a Poisson clock, so its state at the end is a mixture
// of its states after each number of steps.
#pragma once

#include <limits>

#include "exact/effort.hpp"
#include "exact/numerics.hpp"
#include "fields/basics.hpp"

namespace nstar::core::exact {

/// A chance below this is dropped. Over the thousands of steps of an interval, that leaves some ten digits.
inline constexpr double too_small_to_keep = 1e-14;

/// Before each step, calls weigh(ending, staying): the chance that the time ends in the present state, and the mean
/// time that is spent in it. step(k) returns whether the state has stopped changing. The time may then be infinite.
void uniformise(double rate, double time, const auto& weigh, const auto& step) {
  constexpr auto never = std::numeric_limits<std::size_t>::max() / 2;
  constexpr double beyond_any_effort = 1e12;
  const CountShares ticks = rate * time < beyond_any_effort ? births(rate, 0, time, never) : CountShares{never, {1}};
  const std::vector<double> at_least = tail_sums(ticks.shares);
  double time_left = time;
  for (std::size_t k = 0;; ++k) {
    const bool may_end = k >= ticks.first;
    const bool is_last = may_end && k - ticks.first + 1 == ticks.shares.size();
    const double going_on = !may_end ? 1 : is_last ? 0 : at_least[k - ticks.first + 1];
    weigh(may_end ? ticks.shares[k - ticks.first] : 0, going_on / rate);
    time_left -= going_on / rate;
    if (is_last) return;
    if (step(k)) return weigh(going_on, time_left);
  }
}

}  // namespace nstar::core::exact
