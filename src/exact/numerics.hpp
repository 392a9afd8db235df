// Roots, integrals and sums that the solvers share.
#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "distributions/weights.hpp"

namespace nstar::core::exact {

using Function = std::function<double(double)>;

/// The function must change sign between the two.
double root(const Function& function, double low, double high);

/// Of a smooth function, which may change fast near either end.
double integral(const Function& function, double low, double high);

/// The positions and weights of the 15-point Gauss-Legendre rule on (0, 1).
const std::vector<std::pair<double, double>>& gauss_rule();

/// log(exp(a) + exp(b)).
double log_sum(double a, double b);

/// Element n is the sum of the weights from n on.
std::vector<double> tail_sums(std::vector<double> weights);

/// A distribution of counts, without its negligible ends.
struct CountShares {
  std::size_t first = 0;
  std::vector<double> shares;
};

/// The births in a time, when they come at `rate` + k * `growth` after k of them: Poisson, or with growth negative
/// binomial. Counts of `end` or more may be left out.
CountShares births(double rate, double growth, double time, std::size_t end);

}  // namespace nstar::core::exact
