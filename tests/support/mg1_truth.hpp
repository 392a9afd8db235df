// Closed forms for M/G/1 under the N, bi-level and T policies, and the problems on which the promise is tested.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include "model/fields.hpp"
#include "model/load.hpp"

namespace nstar::core::testing {

using Truth = std::map<MetricKind, double>;

/// With X customers present when service starts, E(L) = Pollaczek-Khinchine + E[X(X-1)] / (2 E[X]) and
/// E(C) = E[X] / (rate (1 - load)).
inline Truth mg1_truth(const System& system) {
  const double rate = arrival_rate(system.arrivals);
  const double rho = load(system);
  const Policy policy = system.policy.value_or(Policy{});
  const Bilevel coin = policy.bilevel.value_or(Bilevel{1, policy.n.value_or(1), 1});
  const auto n1 = static_cast<double>(coin.n1);
  const auto n2 = static_cast<double>(coin.n2);
  double first = coin.p * n1 + (1 - coin.p) * n2;
  double second = coin.p * n1 * (n1 - 1) + (1 - coin.p) * n2 * (n2 - 1);
  if (policy.t) {
    first = rate * mean(*policy.t) / -std::expm1(-rate * mean(*policy.t));
    second = first * rate * mean(*policy.t);
  }
  const double variability = 1 + squared_cv(std::get<Distribution>(system.service));
  const double queue = rho * rho * variability / (2 * (1 - rho)) + second / (2 * first);
  const double starts = rate * (1 - rho) / first;
  return {{MetricKind::cost_rate, system.cost.holding * (queue + rho) + system.cost.startup * starts},
          {MetricKind::cost_holding, system.cost.holding * (queue + rho)},
          {MetricKind::mean_wait, queue / rate},
          {MetricKind::startup_rate, starts},
          {MetricKind::mean_cycle, 1 / starts},
          {MetricKind::throughput, rate}};
}

inline SearchField range_of(std::string path, double min, double max) {
  return {std::move(path), SearchField::Kind::range, min, max, {}, {}};
}

inline SearchField automatic(std::string path) { return {std::move(path), SearchField::Kind::automatic, 0, 0, {}, {}}; }

inline Constraint at_most(MetricKind kind, double limit) { return {{kind}, Constraint::Bound::max, limit}; }

/// Arrival rate 0.5, mean service 1 with cv 0.5, holding cost 1. The best N is sqrt(startup / 2).
inline Scenario mg1_scenario(double startup) {
  Scenario scenario;
  scenario.system.arrivals = Renewal{Exponential{2}};
  scenario.system.service = Distribution(Gamma{4, 0.25});
  scenario.system.policy.emplace().n = 1;
  scenario.system.cost.holding = 1;
  scenario.system.cost.startup = startup;
  return scenario;
}

/// A scenario, and the cost of its cheapest setting with the margins to spare.
struct Problem {
  std::string name;
  Scenario scenario;
  double least_cost = 0;

  [[nodiscard]] Truth truth_at(const Settings& settings) const { return mg1_truth(with(scenario, settings).system); }

  [[nodiscard]] bool keeps_promise(const Settings& settings) const {
    const Truth truth = truth_at(settings);
    const auto is_met = [&](const Constraint& limit) { return truth.at(limit.metric.kind) <= limit.limit; };
    return std::ranges::all_of(scenario.constraints, is_met) &&
           truth.at(MetricKind::cost_rate) <= least_cost * (1 + scenario.run.tolerance);
  }

  /// Sets `least_cost` by brute force.
  Problem& solve(const std::vector<Settings>& all) {
    least_cost = infinity;
    for (const Settings& settings : all) {
      const Truth truth = truth_at(settings);
      const auto has_margin = [&](const Constraint& limit) {
        return truth.at(limit.metric.kind) <= limit.limit - margin(limit, scenario.run.precision);
      };
      if (std::ranges::all_of(scenario.constraints, has_margin)) {
        least_cost = std::min(least_cost, truth.at(MetricKind::cost_rate));
      }
    }
    return *this;
  }
};

/// The best N is 20; 19 and 21 cost 0.12% and 0.11% more, just beyond the default tolerance.
inline Problem flat_optimum(const RunSettings& run) {
  Problem problem{"flat optimum", mg1_scenario(800)};
  problem.scenario.run = run;
  problem.scenario.search = {range_of("policy.N", 1, 40)};
  std::vector<Settings> all;
  for (int n = 1; n <= 40; ++n) all.push_back({{"policy.N", static_cast<double>(n)}});
  return problem.solve(all);
}

/// The wait is N - 0.375, so the limit falls between N = 5 and N = 6, well below the cheapest N of 10.
inline Problem tight_free_coin(const RunSettings& run) {
  Problem problem{"tight constraint, p free", mg1_scenario(200)};
  problem.scenario.run = run;
  problem.scenario.system.policy.emplace().bilevel = Bilevel{0.5, 1, 2};
  problem.scenario.constraints = {at_most(MetricKind::mean_wait, 5.1)};
  problem.scenario.search = {range_of("policy.N1", 1, 10), range_of("policy.N2", 1, 10), automatic("policy.p")};
  // Cost is linear and wait convex in the time shares, so only neighbouring thresholds can be best.
  std::vector<Settings> all;
  for (int i = 0; i <= 10'000; ++i) all.push_back({{"policy.N1", 5}, {"policy.N2", 6}, {"policy.p", i / 10'000.0}});
  return problem.solve(all);
}

/// The best T is near 20. With a wait limit, it is where the limit is tight.
inline Problem continuous_timer(const RunSettings& run, std::vector<Constraint> constraints = {}) {
  Problem problem{constraints.empty() ? "continuous T" : "continuous T, tight constraint", mg1_scenario(200)};
  problem.scenario.run = run;
  problem.scenario.system.policy.emplace().t = Deterministic{3};
  problem.scenario.constraints = std::move(constraints);
  std::vector<Settings> all;
  for (int i = 1; i <= 25'000; ++i) all.push_back({{"policy.T", i / 1000.0}});
  return problem.solve(all);
}

/// At load 0.98, or at load 0.5 with lognormal service of cv 2. The best N is 10 in both.
inline Problem hard_queue(const RunSettings& run, bool is_heavy_load) {
  Problem problem{is_heavy_load ? "load 0.98" : "lognormal service of cv 2", mg1_scenario(is_heavy_load ? 2551 : 200)};
  problem.scenario.run = run;
  if (is_heavy_load) problem.scenario.system.arrivals = Renewal{Exponential{1 / 0.98}};
  if (!is_heavy_load)
    problem.scenario.system.service = Distribution(Lognormal{-std::log(5.0) / 2, std::sqrt(std::log(5.0))});
  problem.scenario.search = {range_of("policy.N", 1, 20)};
  std::vector<Settings> all;
  for (int n = 1; n <= 20; ++n) all.push_back({{"policy.N", static_cast<double>(n)}});
  return problem.solve(all);
}

inline std::vector<Problem> promise_problems(const RunSettings& run) {
  return {flat_optimum(run), tight_free_coin(run), continuous_timer(run),
          continuous_timer(run, {at_most(MetricKind::mean_wait, 6)})};
}

}  // namespace nstar::core::testing
