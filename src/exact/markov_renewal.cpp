#include "exact/solvers.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "exact/chain.hpp"
#include "exact/quadrature.hpp"
#include "model/load.hpp"

namespace nstar::core::exact {
namespace {

using Transforms = std::vector<Quadrature::Transform>;

/// Row `type` of H = Q + Q^2 + ..., where Q = diag(gap transforms) P: the arrivals of each type that come while a
/// customer of this type stays. They are the visits of a chain that starts again, in state 0, when it has left. So no
/// digits are lost in I - Q, however slow the service.
std::vector<double> arrivals_during_stay(const MarkovRenewal& chain, const Transforms& gaps, std::size_t type,
                                         Effort& effort) {
  const auto row_of = [&](std::size_t state) {
    const std::size_t last = state == 0 ? type : state - 1;
    CountShares row{0, {gaps[last].complement}};
    for (const double share : chain.transitions[last]) row.shares.push_back(gaps[last].value * share);
    return row;
  };
  std::vector<double> visits = steady_state(gaps.size() + 1, gaps.size(), row_of, effort);
  const double starts = visits.front();
  visits.erase(visits.begin());
  for (double& count : visits) count /= starts;
  return visits;
}

}  // namespace

// Cov(i, j) = [i = j] m(i) + (lambda(i) H(i, j) + lambda(j) H(j, i)) / (mu(i) + mu(j)) - m(i) m(j), where
// m(i) = lambda(i) / mu(i) and row i of H is taken at mu(i).
Solution solve_markov_renewal(const System& system, Wanted /*wanted*/, Effort& effort) {
  const auto& chain = std::get<MarkovRenewal>(system.arrivals);
  const std::vector<double> shares = stationary_shares(chain);
  const std::size_t types = shares.size();
  const double arrivals = arrival_rate(chain);
  std::vector<double> rates;
  for (std::size_t type = 0; type < types; ++type) rates.push_back(1 / mean(service_of(system, type)));

  std::map<double, Transforms> transforms;
  for (const double rate : rates) transforms[rate] = {};
  for (const Distribution& gap : chain.gaps) {
    const Quadrature quadrature(gap, *std::ranges::max_element(rates));
    for (auto& [rate, list] : transforms) list.push_back(quadrature.transform(rate, effort));
  }
  BusyByState busy;
  std::vector<std::vector<double>> overlaps;
  for (std::size_t type = 0; type < types; ++type) {
    busy.mean_busy.push_back(arrivals * shares[type] / rates[type]);
    overlaps.push_back(arrivals_during_stay(chain, transforms[rates[type]], type, effort));
  }
  double total_variance = 0;
  for (std::size_t i = 0; i < types; ++i) {
    std::vector<double>& row = busy.covariance.emplace_back();
    for (std::size_t j = 0; j < types; ++j) {
      const double pairs = arrivals * (shares[i] * overlaps[i][j] + shares[j] * overlaps[j][i]) / (rates[i] + rates[j]);
      row.push_back(pairs - busy.mean_busy[i] * busy.mean_busy[j] + (i == j ? busy.mean_busy[i] : 0));
    }
    total_variance += sum_of(row);
  }

  Solution solution;
  solution.mean_in_system = solution.mean_busy = sum_of(busy.mean_busy);
  solution.sd_in_system = std::sqrt(total_variance);
  solution.mean_in_queue = solution.mean_wait = solution.sd_wait = solution.wait_probability = 0;
  solution.wait = [](double) { return 0.0; };
  solution.sojourn = [shares, rates](double time) {
    double sum = 0;
    for (std::size_t type = 0; type < shares.size(); ++type) sum += shares[type] * std::exp(-rates[type] * time);
    return sum;
  };
  solution.distributions.by_state = std::move(busy);
  return solution;
}

}  // namespace nstar::core::exact
