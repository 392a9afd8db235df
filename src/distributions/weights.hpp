// Sums over a list of weights or probabilities.
#pragma once

#include <numeric>
#include <span>

namespace nstar::core {

inline double sum_of(std::span<const double> values) { return std::accumulate(values.begin(), values.end(), 0.0); }

/// Scales the weights to a sum of 1. Returns what they added up to.
inline double normalise(std::span<double> weights) {
  const double total = sum_of(weights);
  for (double& weight : weights) weight /= total;
  return total;
}

/// The sum of shares[n] * f(n).
double expectation(std::span<const double> shares, const auto& f) {
  double sum = 0;
  for (std::size_t n = 0; n < shares.size(); ++n) sum += shares[n] * f(static_cast<double>(n));
  return sum;
}

}  // namespace nstar::core
