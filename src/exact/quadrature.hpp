// Expectations over any distribution of times.
#pragma once

#include <vector>

#include "distributions/distribution.hpp"
#include "exact/effort.hpp"

namespace nstar::core::exact {

/// Weighted times that stand in for a distribution. They give E exp(-s T) for any s up to `rate`, and the Poisson
/// probabilities of `rate` * T for times up to `horizon`, to about 1e-15.
class Quadrature {
 public:
  using Node = WeightedTime;

  Quadrature(const Distribution& distribution, double rate, double horizon = 0);

  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }

  /// The Laplace transform E exp(-s T), and 1 less that; each keeps its digits when it is small.
  struct Transform {
    double value = 0;
    double complement = 0;
  };
  [[nodiscard]] Transform transform(double s, Effort& effort) const;

 private:
  std::vector<Node> nodes_;
};

/// The number of Poisson events in a random time. Its terms are worked out as far as they are asked for.
class PoissonCounts {
 public:
  PoissonCounts(Distribution time, double rate) : time_(std::move(time)), rate_(rate) {}

  /// Makes the terms up to k available.
  void reach(std::size_t k, Effort& effort);

  [[nodiscard]] double exactly(std::size_t k) const { return exactly_[k]; }
  [[nodiscard]] double above(std::size_t k) const { return at_least_[k + 1]; }
  [[nodiscard]] double expected() const { return rate_ * mean_time_; }

 private:
  Distribution time_;
  double rate_;
  double mean_time_ = mean(time_);
  std::vector<double> exactly_;
  std::vector<double> at_least_;
};

}  // namespace nstar::core::exact
