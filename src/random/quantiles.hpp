// Quantiles of the distributions that are sampled through a table.
#pragma once

#include <compare>
#include <functional>
#include <vector>

namespace nstar::core {

/// The point that has `probability` below it, or above it if `upper`. Counting from the nearer end keeps the digits
/// that 1 - u would lose.
struct Tail {
  double probability = 0.5;
  bool upper = false;
};

/// A distribution of unit scale.
struct StandardForm {
  enum class Family { gamma, weibull, lognormal, pareto, hyperexponential };

  Family family = Family::gamma;
  double shape = 1;                     // sigma, for the lognormal
  std::vector<double> probabilities{};  // of the hyperexponential's branches; they add to 1
  std::vector<double> means{};

  auto operator<=>(const StandardForm&) const = default;
};

/// A slice of a distribution: its probability, and the quantile at its middle.
struct TailCell {
  double value = 0;
  double probability = 0;
};

/// The whole distribution in ascending slices that get ever thinner, down to a probability of e^-200.
std::vector<TailCell> tail_cells(const std::function<double(double)>& value_exceeded_with);

/// The logarithm of a quantile, which is still a smooth function where the quantile itself underflows.
double log_quantile(const StandardForm& form, Tail tail);

}  // namespace nstar::core
