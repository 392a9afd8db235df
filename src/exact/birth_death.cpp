#include "exact/solvers.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "exact/intervals/cohort.hpp"
#include "exact/numerics.hpp"
#include "exact/waits.hpp"
#include "model/load.hpp"

namespace nstar::core::exact {
namespace {

/// `leaving` is the rate with the servers on.
struct Rates : ErlangStation {
  explicit Rates(const System& system)
      : ErlangStation{arrival_rate(system.arrivals), 1 / mean_service(system),
                      system.patience ? 1 / mean(*system.patience) : 0, system.servers, system.waiting_room},
        setup(system.policy && system.policy->setup ? 1 / mean(*system.policy->setup) : infinity),
        coin(thresholds(system)) {}

  [[nodiscard]] bool has_setup() const { return std::isfinite(setup); }
  [[nodiscard]] double abandoning(Count waiting) const { return abandon * static_cast<double>(waiting); }

  /// The capacity, or a count with less than 1e-18 of the queue's probability above it.
  [[nodiscard]] Count top() const {
    if (places() != unlimited) return places();
    Count n = std::max(coin.n2, servers == unlimited ? 0 : servers);
    for (double share = 1; share > 1e-18 && static_cast<double>(n) <= most_states;) {
      ++n;
      const double in_setup = has_setup() ? arrival / std::max(arrival + setup, abandoning(n)) : 0;
      share *= std::min(1.0, std::max(arrival / leaving(n), in_setup));
    }
    return n;
  }

  double setup;
  Bilevel coin;
};

/// The time spent at each count, in each mode, between two switch-offs.
struct Occupancy {
  std::array<std::vector<double>, 2> off;  // waiting for N1, and for N2
  std::vector<double> setup;
  std::vector<double> on;
  /// The probability of each count when the servers come on.
  std::vector<double> opening;
  /// The times are shares of the whole, which takes 1 / switch_rate.
  double switch_rate = 0;
};

/// The log of the time t(n) with n present, while servers are off. On its way to the threshold, the count goes from n
/// to n + 1 once more often than back: lambda t(n) = 1 + (n + 1) theta t(n + 1), where theta is the rate of abandoning.
std::vector<double> log_times_off(const Rates& rates, Count threshold, double probability) {
  std::vector<double> times(threshold);
  double above = -infinity;
  for (Count n = threshold - 1; n >= 0; --n) {
    above = log_sum(std::log(probability), std::log(rates.abandoning(n + 1)) + above) - std::log(rates.arrival);
    times[n] = above;
  }
  return times;
}

/// Solves the tridiagonal balance equations. Each pivot is built as a sum of rates, so nothing cancels.
std::vector<double> times_in_setup(const Rates& rates, std::vector<double> inflow) {
  const Count top = std::ssize(inflow) - 1;
  std::vector<double> pivots(inflow.size());
  double ending = rates.setup;  // the rate of ending the set-up, from here or on a visit below
  for (Count n = 0; n <= top; ++n) {
    if (n > 0) {
      ending = rates.setup + rates.abandoning(n) * ending / pivots[n - 1];
      inflow[n] += inflow[n - 1] * rates.arrival / pivots[n - 1];
    }
    pivots[n] = ending + (n < top ? rates.arrival : 0);
  }
  for (Count n = top; n >= 0; --n) {
    inflow[n] = (inflow[n] + (n < top ? rates.abandoning(n + 1) * inflow[n + 1] : 0)) / pivots[n];
  }
  return inflow;
}

/// The same while they are on: leaving(n) t(n) = lambda t(n - 1) + P(the servers open on n or more).
std::vector<double> log_times_on(const Rates& rates, const std::vector<double>& opening) {
  std::vector<double> times = tail_sums(opening);
  times[0] = -infinity;
  for (Count n = 1; n < std::ssize(times); ++n) {
    const double leaving = rates.leaving(n);
    times[n] = log_sum(times[n - 1] + std::log(rates.arrival / leaving), std::log(times[n] / leaving));
  }
  return times;
}

/// Works in logarithms: with thousands of servers a busy period is far beyond the range of a double.
Occupancy occupancy(const Rates& rates) {
  const Bilevel& coin = rates.coin;
  Occupancy result;
  result.opening.resize(rates.top() + 1);
  result.opening[coin.n1] += coin.p;
  result.opening[coin.n2] += 1 - coin.p;
  if (rates.has_setup()) {
    result.setup = times_in_setup(rates, result.opening);
    std::ranges::transform(result.setup, result.opening.begin(), [&](double time) { return time * rates.setup; });
    for (double& time : result.setup) time = std::log(time);
  }
  result.off = {log_times_off(rates, coin.n1, coin.p), log_times_off(rates, coin.n2, 1 - coin.p)};
  result.on = log_times_on(rates, result.opening);

  const std::array modes{&result.off[0], &result.off[1], &result.setup, &result.on};
  double largest = -infinity;
  double total = 0;
  for (const auto* mode : modes) {
    for (const double time : *mode) largest = std::max(largest, time);
  }
  for (auto* mode : modes) {
    for (double& time : *mode) total += time = std::exp(time - largest);
  }
  for (auto* mode : modes) {
    for (double& time : *mode) time /= total;
  }
  result.switch_rate = std::exp(-largest) / total;
  return result;
}

/// The passage from n to n - 1 has mean m(n) = (1 + lambda m(n + 1)) / leaving(n), and second moment
/// s(n) = 2 m(n)^2 + s(n + 1) lambda / leaving(n). A busy period is a sum of such passages.
double busy_period_cv(const Rates& rates, const std::vector<double>& opening) {
  std::vector<std::array<long double, 2>> passages(opening.size() + 1);
  for (Count n = std::ssize(opening) - 1; n >= 1; --n) {
    const long double average = (1 + rates.arrival * passages[n + 1][0]) / rates.leaving(n);
    passages[n] = {average, 2 * average * average + passages[n + 1][1] * rates.arrival / rates.leaving(n)};
    if (passages[n][1] > 1e300L * 1e300L) return infinity;
  }
  long double average = 0;
  long double spread = 0;
  std::array<long double, 3> moments{};
  for (std::size_t n = 1; n < opening.size(); ++n) {
    average += passages[n][0];
    spread += passages[n][1] - passages[n][0] * passages[n][0];
    moments[0] += opening[n];
    moments[1] += opening[n] * average;
    moments[2] += opening[n] * (spread + average * average);
  }
  return static_cast<double>(std::sqrt(moments[2] * moments[0] / (moments[1] * moments[1]) - 1));
}

void set_cycles(Solution& solution, const Rates& rates, const Occupancy& times) {
  const double rate = times.switch_rate * tail_sums(times.opening)[1];
  const double idle = sum_of(times.off[0]) + sum_of(times.off[1]) + sum_of(times.setup);
  const bool is_in_range = rate > 1e-290;
  solution.mean_busy_period = is_in_range ? sum_of(times.on) / rate : infinity;
  solution.mean_idle_period = is_in_range ? idle / rate : infinity;
  solution.cv_busy_period = is_in_range ? busy_period_cv(rates, times.opening) : infinity;
  if (rates.coin.n2 > 1 || rates.has_setup()) return;
  solution.cv_cycle = std::hypot(idle, solution.cv_busy_period * sum_of(times.on));
}

/// Follows a customer by the number ahead of it and, while the servers are off, the number present.
class PolicyWaits {
 public:
  PolicyWaits(const Rates& rates, const Occupancy& times)
      : rates_(rates), times_(times), rows_(std::min<Count>(std::ssize(times.on), rates.places())) {}

  [[nodiscard]] Stages stages(Effort& effort) {
    const std::array firsts{2 * rows_, 2 * rows_ + off_state(0, rates_.coin.n1)};
    const Count states = firsts[1] + off_state(0, rates_.coin.n2);
    require_at_most(static_cast<double>(states), most_states / 5);
    effort.spend(100 * static_cast<double>(states));
    chain_ = WaitingChain(states);
    add_on_and_setup();
    for (std::size_t side = 0; side < 2; ++side) add_off(times_.off[side], firsts[side]);
    return chain_.stages(effort);
  }

 private:
  static Count off_state(Count ahead, Count present) { return present * (present - 1) / 2 + ahead; }

  void move_to_on(Count from, Count ahead, double rate) {
    ahead < rates_.servers ? chain_.serve(from, rate) : chain_.move(from, ahead, rate);
  }
  void enter_on(Count ahead, double share) {
    ahead < rates_.servers ? chain_.enter_service(share) : chain_.enter(ahead, share);
  }

  void add_on_and_setup() {
    for (Count ahead = 0; ahead < rows_; ++ahead) {
      enter_on(ahead, times_.on[ahead]);
      if (ahead >= rates_.servers) {
        move_to_on(ahead, ahead - 1, rates_.leaving(ahead));
        chain_.abandon(ahead, rates_.abandon);
      }
      if (!rates_.has_setup()) continue;
      const Count state = rows_ + ahead;
      chain_.enter(state, times_.setup[ahead]);
      move_to_on(state, ahead, rates_.setup);
      chain_.move(state, state - 1, rates_.abandoning(ahead));
      chain_.abandon(state, rates_.abandon);
    }
  }

  void add_off(const std::vector<double>& shares, Count first) {
    const Count last = std::ssize(shares) - 1;
    rates_.has_setup() ? chain_.enter(rows_ + last, shares[last]) : enter_on(last, shares[last]);
    if (sum_of(shares) == 0) return;
    for (Count present = 1; present <= last; ++present) {
      chain_.enter(first + off_state(present - 1, present), shares[present - 1]);
      for (Count ahead = 0; ahead < present; ++ahead) {
        const Count state = first + off_state(ahead, present);
        if (present < last) {
          chain_.move(state, first + off_state(ahead, present + 1), rates_.arrival);
        } else if (rates_.has_setup()) {
          chain_.move(state, rows_ + ahead, rates_.arrival);
        } else {
          move_to_on(state, ahead, rates_.arrival);
        }
        chain_.move(state, first + off_state(ahead - 1, present - 1), rates_.abandoning(ahead));
        chain_.move(state, first + off_state(ahead, present - 1), rates_.abandoning(present - 1 - ahead));
        chain_.abandon(state, rates_.abandon);
      }
    }
  }

  const Rates& rates_;
  const Occupancy& times_;
  Count rows_;
  WaitingChain chain_{0};
};

/// With everyone who gets in served. Those who find a free server do not wait, nor may the one who fires the trigger.
void set_patient_waits(Solution& solution, const Rates& rates, const Occupancy& times) {
  const double admitted = 1 - solution.loss_probability;
  solution.mean_wait = solution.mean_in_queue / (rates.arrival * admitted);
  const auto sum_between = [&](const std::vector<double>& shares, Count from) {
    const Count to = std::min(std::ssize(shares), rates.places());
    return std::accumulate(shares.begin() + std::min(from, to), shares.begin() + to, 0.0);
  };
  double waiting = sum_between(times.on, rates.servers) + sum_between(times.setup, 0);
  for (std::vector<double> off : times.off) {
    if (!rates.has_setup() && std::ssize(off) <= rates.servers) off.pop_back();
    waiting += sum_of(off);
  }
  solution.wait_probability = waiting / admitted;
}

}  // namespace

Bilevel thresholds(const System& system) {
  if (!system.policy) return {};
  const Count n = system.policy->n.value_or(1);
  const Bilevel coin = system.policy->bilevel.value_or(Bilevel{1, n, n});
  if (coin.p > 0 && coin.p < 1) return coin;
  const Count only = coin.p > 0 ? coin.n1 : coin.n2;
  return {1, only, only};
}

Solution solve_birth_death(const System& system, Wanted wanted, Effort& effort) {
  const Rates rates(system);
  const auto counts = static_cast<double>(rates.top());
  require_at_most(counts);
  effort.spend(300 * counts);
  const Occupancy times = occupancy(rates);
  const auto servers = static_cast<double>(rates.servers);
  Solution solution;
  solution.mean_busy = expectation(times.on, [&](double n) { return std::min(n, servers); });
  solution.mean_in_queue = expectation(times.on, [&](double n) { return std::max(n - servers, 0.0); });
  std::vector<double> shares = times.on;
  for (const auto* mode : {&times.off[0], &times.off[1], &times.setup}) {
    solution.mean_in_queue += expectation(*mode, [](double n) { return n; });
    std::transform(mode->begin(), mode->end(), shares.begin(), shares.begin(), std::plus());
  }
  if (rates.places() != unlimited) solution.loss_probability = solution.full_fraction = shares.back();
  solution.abandon_probability = rates.abandon * solution.mean_in_queue / rates.arrival;
  if (system.policy) {
    solution.on_fraction = sum_of(times.on) + sum_of(times.setup);
    solution.startup_rate = times.switch_rate;
  }
  set_cycles(solution, rates, times);

  if (!system.patience) set_patient_waits(solution, rates, times);
  const bool is_always_ready = rates.coin.n2 == 1 && !rates.has_setup();
  if (system.patience && is_always_ready) {
    solution.abandoned_within = [rates, shares](double time) {
      Effort own;
      return fates_within(rates, shares, time, own).abandoned / rates.arrival;
    };
  }
  if (wanted.waits) {
    effort.attempt([&](Effort& part) {
      set_waits(solution, system,
                is_always_ready ? stages_behind(system, shares) : PolicyWaits(rates, times).stages(part), part);
    });
  }
  solution.distributions.at_arrival = shares;
  set_in_system(solution, std::move(shares));
  return solution;
}

}  // namespace nstar::core::exact
