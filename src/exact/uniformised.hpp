// Running a Markov chain for a random time.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "exact/chain.hpp"
#include "exact/quadrature.hpp"

namespace nstar::core::exact {

/// Several distributions over the states from `first` on, side by side so that they move in one pass.
template <std::size_t lanes>
struct Spread {
  std::size_t first = 0;
  std::vector<std::array<double, lanes>> shares;

  [[nodiscard]] std::size_t end() const { return first + shares.size(); }

  void add(double factor, const Spread& other) {
    if (factor == 0 || other.shares.empty()) return;
    if (shares.empty()) first = other.first;
    if (other.first < first) {
      shares.insert(shares.begin(), first - other.first, {});
      first = other.first;
    }
    shares.resize(std::max(end(), other.end()) - first);
    auto* target = shares.data() + (other.first - first);
    for (const auto share : other.shares) add_lanes(*target++, factor, share);
  }

  /// Drops the states at either end that have no share above the bound.
  void trim(double bound) {
    const auto matters = [&](const auto& share) { return *std::ranges::max_element(share) > bound; };
    while (!shares.empty() && !matters(shares.back())) shares.pop_back();
    const auto kept = std::ranges::find_if(shares, matters);
    first += static_cast<std::size_t>(kept - shares.begin());
    shares.erase(shares.begin(), kept);
  }

  /// Writes where one step of the moves leads. Returns the operations that this took.
  double step(const Moves& moves, Spread& next) const {
    std::size_t low = end();
    std::size_t high = 0;
    double count = 0;
    for (std::size_t state = first; state < end(); ++state) {
      for (const auto& move : moves.from(state)) {
        low = std::min(low, move.to);
        high = std::max(high, move.to + 1);
      }
      count += static_cast<double>(moves.from(state).size());
    }
    next.first = low;
    next.shares.assign(high - std::min(low, high), {});
    for (std::size_t state = first; state < end(); ++state) {
      const auto share = shares[state - first];
      for (const auto& [to, weight] : moves.from(state)) add_lanes(next.shares[to - low], weight, share);
    }
    return 30 + count * (2 + 0.25 * lanes);
  }

  [[nodiscard]] Spread after(const Moves& moves) const {
    Spread next;
    step(moves, next);
    return next;
  }

  /// One of the distributions, over all states.
  [[nodiscard]] std::vector<double> lane(std::size_t which, std::size_t states) const {
    std::vector<double> result(states);
    for (std::size_t state = first; state < end(); ++state) result[state] = shares[state - first][which];
    return result;
  }

 private:
  static void add_lanes(std::array<double, lanes>& sum, double factor, const std::array<double, lanes>& share) {
    for (std::size_t i = 0; i < lanes; ++i) sum[i] += factor * share[i];
  }
};

/// A chain in continuous time, as one that steps at the ticks of a Poisson clock. Nothing is ever subtracted.
class Uniformised {
 public:
  /// A little above the fastest rate of leaving, so that the steps cannot fall into a cycle.
  static double clock_rate(const std::vector<double>& leaving) { return 1.02 * *std::ranges::max_element(leaving); }

  Uniformised(const Moves& rates, const std::vector<double>& leaving) : rate_(clock_rate(leaving)) {
    for (std::size_t state = 0; state < rates.states(); ++state) {
      steps_.add(state, 1 - leaving[state] / rate_);
      for (const auto& [to, rate] : rates.from(state)) steps_.add(to, rate / rate_);
      steps_.end_state();
    }
  }

  [[nodiscard]] double rate() const { return rate_; }

  /// Where the chain is at the end of a time, given the ticks in it. Adds the time spent in each state to `stays`.
  template <std::size_t lanes>
  Spread<lanes> run(Spread<lanes> now, PoissonCounts& ticks, Effort& effort, Spread<lanes>* stays = nullptr) const {
    constexpr double negligible = 1e-20;
    Spread<lanes> result;
    Spread<lanes> next;
    long double ticks_left = ticks.expected();
    for (std::size_t k = 0;; ++k) {
      ticks.reach(k, effort);
      const double going_on = ticks.above(k);
      result.add(ticks.exactly(k), now);
      if (stays != nullptr) stays->add(going_on / rate_, now);
      ticks_left -= going_on;
      now.trim(negligible / going_on);
      if (now.shares.empty()) return result;
      effort.spend(now.step(steps_, next));
      std::swap(now, next);
      if (k % 64 < 63 || !has_settled(next, now, negligible / going_on)) continue;
      result.add(going_on, now);
      if (stays != nullptr) stays->add(std::max(0.0, static_cast<double>(ticks_left)) / rate_, now);
      return result;
    }
  }

 private:
  /// Whether a step changed nothing, beyond rounding.
  template <std::size_t lanes>
  static bool has_settled(const Spread<lanes>& before, Spread<lanes> after, double bound) {
    after.add(-1, before);
    for (std::size_t state = before.first; state < before.end(); ++state) {
      for (std::size_t i = 0; i < lanes; ++i) {
        const double change = std::abs(after.shares[state - after.first][i]);
        if (change > 2e-15 * before.shares[state - before.first][i] + std::min(bound, 1e-18)) return false;
      }
    }
    return true;
  }

  double rate_;
  Moves steps_;
};

}  // namespace nstar::core::exact
