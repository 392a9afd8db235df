#include "random/quantiles.hpp"

#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>

namespace nstar::core {
namespace {

namespace math_policies = boost::math::policies;
using InDoubles = math_policies::policy<math_policies::promote_double<false>,
                                        math_policies::overflow_error<math_policies::ignore_error>>;

double log_below(Tail tail) { return tail.upper ? std::log1p(-tail.probability) : std::log(tail.probability); }
double log_above(Tail tail) { return log_below({tail.probability, !tail.upper}); }

double standard_normal_quantile(Tail tail) {
  const double distance = std::numbers::sqrt2 * boost::math::erfc_inv(2 * tail.probability, InDoubles());
  return tail.upper ? distance : -distance;
}

// The Cornish-Fisher expansion about the normal quantile z. Its relative error is about 12 / k^3 at |z| = 8.2.
double large_shape_gamma_quantile(double k, double z) {
  const double root = std::sqrt(k);
  const double zz = z * z;
  return k + z * root + (zz - 1) / 3 + z * (zz - 7) / (36 * root) - ((3 * zz + 7) * zz - 16) / (810 * k) +
         z * ((9 * zz + 256) * zz - 433) / (38880 * k * root);
}

double gamma_log_quantile(double k, Tail tail) {
  // Boost's series take some sqrt(k) terms.
  if (k >= 1000) return std::log(large_shape_gamma_quantile(k, standard_normal_quantile(tail)));

  // P(X <= x) = x^k / Gamma(k + 1) * (1 - O(x)), so below e^-25 the first factor alone has eleven digits right.
  if (k < 1) {
    const double log_x = (log_below(tail) + std::log1p(boost::math::tgamma1pm1(k, InDoubles()))) / k;
    if (log_x < -25) return log_x;
  }
  return std::log(tail.upper ? boost::math::gamma_q_inv(k, tail.probability, InDoubles())
                             : boost::math::gamma_p_inv(k, tail.probability, InDoubles()));
}

// Newton's method on log P(X > x), which is convex, so that the steps rise from 0 to the root and never pass it.
double hyperexponential_quantile(const StandardForm& form, Tail tail) {
  const double target = log_above(tail);
  double x = 0;
  for (int iteration = 0; iteration < 1000; ++iteration) {
    double below = 0;
    double above = 0;
    double density = 0;
    for (std::size_t i = 0; i < form.means.size(); ++i) {
      if (form.means[i] == 0) {
        below += form.probabilities[i];
        continue;
      }
      const double surviving = form.probabilities[i] * std::exp(-x / form.means[i]);
      if (!tail.upper) below -= form.probabilities[i] * std::expm1(-x / form.means[i]);
      above += surviving;
      density += surviving / form.means[i];
    }
    const double step = ((tail.upper ? std::log(above) : std::log1p(-below)) - target) * above / density;
    if (!(step > 1e-13 * x)) break;
    x += step;
  }
  return x;
}

}  // namespace

// The edges are even in -log P(X > x) as far as any run can see, and then spread out.
std::vector<TailCell> tail_cells(const std::function<double(double)>& value_exceeded_with) {
  constexpr double step = 0.125;
  constexpr double seen_to = 24;
  constexpr double end = 200;
  std::vector<TailCell> cells;
  for (double from = 0; from < end;) {
    const double to = from < seen_to ? from + step : from + (from - seen_to) / 8 + step;
    cells.push_back({value_exceeded_with(std::exp(-(from + to) / 2)), std::exp(-from) - std::exp(-to)});
    from = to;
  }
  return cells;
}

double log_quantile(const StandardForm& form, Tail tail) {
  switch (form.family) {
    case StandardForm::Family::gamma:
      return gamma_log_quantile(form.shape, tail);
    case StandardForm::Family::weibull:
      return std::log(-log_above(tail)) / form.shape;
    case StandardForm::Family::lognormal:
      return form.shape * standard_normal_quantile(tail);
    case StandardForm::Family::pareto:
      return -log_above(tail) / form.shape;
    case StandardForm::Family::hyperexponential:
      break;
  }
  return std::log(hyperexponential_quantile(form, tail));
}

}  // namespace nstar::core
