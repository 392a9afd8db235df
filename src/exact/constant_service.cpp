#include "exact/solvers.hpp"

#include <algorithm>
#include <cmath>

#include "exact/chain.hpp"
#include "model/load.hpp"

namespace nstar::core::exact {
namespace {

CountShares poisson_counts(double expected) {
  return expected > 0 ? births(expected, 0, 1, static_cast<std::size_t>(most_states)) : CountShares{0, {1}};
}

// Whoever is in service now has gone one service time later, and nobody else has (Crommelin). So with A arrivals in
// that time, the number waiting moves from Q to max(Q + A - c, 0).
std::vector<double> waiting_shares(const CountShares& arriving, std::size_t servers, Effort& effort) {
  const std::size_t reach = std::max(arriving.first + arriving.shares.size(), servers + 1) - servers;
  for (std::size_t states = 2 * reach + 32;; states *= 2) {
    const auto row_of = [&](std::size_t waiting) {
      const auto next = [&](std::size_t i) {
        return std::min(std::max(waiting + arriving.first + i, servers) - servers, states - 1);
      };
      CountShares row{next(0), std::vector<double>(next(arriving.shares.size() - 1) - next(0) + 1)};
      for (std::size_t i = 0; i < arriving.shares.size(); ++i) row.shares[next(i) - row.first] += arriving.shares[i];
      return row;
    };
    std::vector<double> shares = steady_state(states, reach, row_of, effort);
    if (tail_sums(shares)[states - reach] < 1e-14) return shares;
  }
}

// Franx: for (k - 1) D <= t < k D, the wait is above t if those waiting and the arrivals in k D - t number k c or more.
Survival wait_survival(const std::vector<double>& waiting, double rate, double service, std::size_t servers) {
  return [at_least = tail_sums(waiting), rate, service, servers](double time) {
    const double rounds = std::floor(time / service) + 1;
    const CountShares arriving = poisson_counts(rate * (rounds * service - time));
    double share = 0;
    for (std::size_t i = 0; i < arriving.shares.size(); ++i) {
      const double missing =
          std::max(rounds * static_cast<double>(servers) - static_cast<double>(arriving.first + i), 0.0);
      if (missing < static_cast<double>(at_least.size()))
        share += arriving.shares[i] * at_least[static_cast<std::size_t>(missing)];
    }
    return std::min(share, 1.0);
  };
}

}  // namespace

Solution solve_constant_service(const System& system, Wanted /*wanted*/, Effort& effort) {
  const double rate = arrival_rate(system.arrivals);
  const double service = mean_service(system);
  const auto servers = static_cast<std::size_t>(system.servers);
  const CountShares arriving = poisson_counts(rate * service);
  const std::vector<double> waiting = waiting_shares(arriving, servers, effort);

  effort.spend(static_cast<double>(waiting.size() * arriving.shares.size()));
  std::vector<double> present(waiting.size() + arriving.first + arriving.shares.size());
  for (std::size_t n = 0; n < waiting.size(); ++n) {
    for (std::size_t i = 0; i < arriving.shares.size(); ++i)
      present[n + arriving.first + i] += waiting[n] * arriving.shares[i];
  }
  Solution solution;
  solution.mean_busy = rate * service;
  solution.mean_in_queue = expectation(waiting, [](double n) { return n; });
  solution.mean_wait = solution.mean_in_queue / rate;
  // In order of arrival, those waiting are the arrivals during one wait, so E Q (Q - 1) = rate^2 E W^2.
  const double mean_square = expectation(waiting, [](double n) { return n * (n - 1); }) / (rate * rate);
  solution.sd_wait = std::sqrt(std::max(mean_square - solution.mean_wait * solution.mean_wait, 0.0));
  solution.wait = wait_survival(waiting, rate, service, servers);
  solution.sojourn = [wait = solution.wait, service](double time) { return time < service ? 1 : wait(time - service); };
  solution.wait_probability = solution.wait(0);
  solution.mean_idle_period = 1 / rate;
  solution.mean_busy_period = std::expm1(rate * service - std::log(waiting.front())) / rate;
  solution.distributions.at_arrival = present;
  set_in_system(solution, std::move(present));
  return solution;
}

}  // namespace nstar::core::exact
