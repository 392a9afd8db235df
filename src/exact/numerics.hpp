// Roots, integrals and sums that the solvers share.
#pragma once

#include <functional>
#include <utility>
#include <vector>

namespace nstar::core::exact {

using Function = std::function<double(double)>;

/// The function must change sign between the two.
double root(const Function& function, double low, double high);

/// Of a smooth function, which may change fast near either end.
double integral(const Function& function, double low, double high);

/// The positions and weights of the 15-point Gauss-Legendre rule on (0, 1).
const std::vector<std::pair<double, double>>& gauss_rule();

double sum_of(const std::vector<double>& values);

/// Scales the weights to a sum of 1.
void normalise(std::vector<double>& weights);

/// log(exp(a) + exp(b)).
double log_sum(double a, double b);

/// The sum of shares[n] * f(n).
template <class F>
double expectation(const std::vector<double>& shares, F f) {
  double sum = 0;
  for (std::size_t n = 0; n < shares.size(); ++n) sum += shares[n] * f(static_cast<double>(n));
  return sum;
}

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
