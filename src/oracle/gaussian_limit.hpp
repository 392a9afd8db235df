// The Gaussian limit of the busy servers by type, for Markov-renewal arrivals at unlimited servers.
#pragma once

#include <cmath>
#include <numbers>
#include <optional>
#include <vector>

#include "model/system.hpp"

namespace nstar::core {

/// The covariance that the counts approach as service slows down; nullopt if a gap has no finite variance.
std::optional<std::vector<std::vector<double>>> limit_covariance(const System& system);

/// The mean busy servers of each type, by Little's law.
std::vector<double> limit_means(const System& system);

inline double normal_density(double x) { return std::exp(-x * x / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2; }
inline double normal_cdf(double x) { return std::erfc(-x / std::numbers::sqrt2) / 2; }

struct NormalLimit {
  std::vector<double> means;
  std::vector<std::vector<double>> covariance;

  [[nodiscard]] double sd(std::size_t type) const { return std::sqrt(std::max(covariance[type][type], 1e-12)); }
  /// Of the first two types.
  [[nodiscard]] double correlation() const { return covariance[0][1] / (sd(0) * sd(1)); }
  /// How many sds above the mean the count is, with a continuity correction.
  [[nodiscard]] double score(std::size_t type, std::size_t busy) const {
    return (static_cast<double>(busy) + 0.5 - means[type]) / sd(type);
  }

  /// The largest Kolmogorov distance over the types' own distributions, given as [type][busy].
  [[nodiscard]] double marginal_distance(const std::vector<std::vector<double>>& marginals) const;
  /// The Kolmogorov distance from the joint distribution of two types, given as a weight for each pair of counts.
  [[nodiscard]] double joint_distance(const std::vector<std::vector<double>>& joint, std::size_t width) const;
};

}  // namespace nstar::core
