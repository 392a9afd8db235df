// Fixed servers with slots and exponential times, as a Markov chain that is built and solved here.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <vector>

#include "fields/basics.hpp"

namespace nstar::core::test {

/// The mean service time is 1.
struct SlotChain {
  double arrival_rate = 1;
  Count servers = 1;
  /// s(1), s(2), ... up to that of a full server.
  std::vector<double> factors;
  bool packs = false;
  Count waiting_room = 0;
  /// For each who waits.
  double abandon_rate = 0;

  struct Means {
    double busy = 0;
    double waiting = 0;
    double full = 0;
    /// Over served customers, if nobody abandons.
    double sojourn = 0;
  };

  [[nodiscard]] Means solved() const {
    std::vector<State> states{{std::vector<Count>(static_cast<std::size_t>(servers)), 0}};
    std::map<State, std::size_t> index{{states[0], 0}};
    struct Flow {
      std::size_t from, to;
      double rate;
    };
    std::vector<Flow> flows;
    double fastest = 0;
    for (std::size_t from = 0; from < states.size(); ++from) {
      double leaving = 0;
      for (auto& [next, rate] : moves(states[from])) {
        std::ranges::sort(next.first);
        const auto [found, is_new] = index.try_emplace(next, states.size());
        if (is_new) states.push_back(next);
        flows.push_back({from, found->second, rate});
        leaving += rate;
      }
      fastest = std::max(fastest, leaving);
    }
    // By uniformisation: steps of a time in which no state is left with certainty.
    std::vector<double> shares(states.size());
    shares[0] = 1;
    for (double change = 1; change > 1e-11;) {
      std::vector<double> next = shares;
      for (const Flow& flow : flows) {
        const double moved = shares[flow.from] * flow.rate / (fastest + 1);
        next[flow.from] -= moved;
        next[flow.to] += moved;
      }
      change = 0;
      for (std::size_t i = 0; i < next.size(); ++i) change = std::max(change, std::abs(next[i] - shares[i]));
      shares = std::move(next);
    }
    Means means;
    for (std::size_t i = 0; i < states.size(); ++i) {
      const auto& [loads, waiting] = states[i];
      means.busy += shares[i] * std::accumulate(loads.begin(), loads.end(), 0.0);
      means.waiting += shares[i] * static_cast<double>(waiting);
      if (loads.front() == std::ssize(factors) && waiting == waiting_room) means.full += shares[i];
    }
    means.sojourn = (means.busy + means.waiting) / (arrival_rate * (1 - means.full));
    return means;
  }

 private:
  /// The customers on each server, ascending, and those who wait.
  using State = std::pair<std::vector<Count>, Count>;

  [[nodiscard]] std::vector<std::pair<State, double>> moves(const State& state) const {
    const auto& [loads, waiting] = state;
    std::vector<std::pair<State, double>> all;
    const auto free = std::ranges::count_if(loads, [&](Count load) { return load < std::ssize(factors); });
    State joined = state;
    ++(free > 0 ? joined.first[packs ? static_cast<std::size_t>(free - 1) : 0] : joined.second);
    if (joined.second <= waiting_room) all.emplace_back(joined, arrival_rate);
    for (std::size_t i = 0; i < loads.size(); ++i) {
      if (loads[i] == 0) continue;
      State left = state;
      --(waiting > 0 ? left.second : left.first[i]);
      all.emplace_back(left, static_cast<double>(loads[i]) / factors[static_cast<std::size_t>(loads[i] - 1)]);
    }
    if (waiting > 0) all.emplace_back(State{loads, waiting - 1}, static_cast<double>(waiting) * abandon_rate);
    return all;
  }
};

}  // namespace nstar::core::test
