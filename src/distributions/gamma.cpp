#include "distributions/gamma.hpp"

#include <numbers>

#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/tools/toms748_solve.hpp>

namespace nstar::core {
namespace {

namespace math_policies = boost::math::policies;
using InDoubles = math_policies::policy<math_policies::promote_double<false>,
                                        math_policies::overflow_error<math_policies::ignore_error>>;

// The Cornish-Fisher expansion about the normal quantile z. Its relative error is about 12 / k^3 at |z| = 8.2.
double large_shape_gamma_quantile(double k, double z) {
  const double root = std::sqrt(k);
  const double zz = z * z;
  return k + z * root + (zz - 1) / 3 + z * (zz - 7) / (36 * root) - ((3 * zz + 7) * zz - 16) / (810 * k) +
         z * ((9 * zz + 256) * zz - 433) / (38880 * k * root);
}

}  // namespace

double standard_normal_quantile(Tail tail) {
  const double distance = std::numbers::sqrt2 * boost::math::erfc_inv(2 * tail.probability, InDoubles());
  return tail.upper ? distance : -distance;
}

double Gamma::log_quantile(Tail tail) const {
  if (shape == 1) return std::log(-tail.log_above());

  // Boost's series take some sqrt(shape) terms.
  if (shape >= 1000) return std::log(large_shape_gamma_quantile(shape, standard_normal_quantile(tail)));

  // P(X <= x) = x^k / Gamma(k + 1) * (1 - O(x)), so below e^-25 the first factor alone has eleven digits right.
  if (shape < 1) {
    const double log_x = (tail.log_below() + std::log1p(boost::math::tgamma1pm1(shape, InDoubles()))) / shape;
    if (log_x < -25) return log_x;
  }
  return std::log(tail.upper ? boost::math::gamma_q_inv(shape, tail.probability, InDoubles())
                             : boost::math::gamma_p_inv(shape, tail.probability, InDoubles()));
}

Density gamma_density(double mean, double squared_cv) {
  const double shape = 1 / squared_cv;
  const auto fall = [shape](double y) { return shape * (std::expm1(y) - y); };
  const auto end_between = [&](double low, double high) {
    namespace tools = boost::math::tools;
    std::uintmax_t iterations = 200;
    const auto excess = [&](double y) { return fall(y) - DensityPiece::depth; };
    const auto [left, right] = tools::toms748_solve(excess, low, high, tools::eps_tolerance<double>(50), iterations);
    return (left + right) / 2;
  };
  const double far = 2 + 2 * DensityPiece::depth / shape;
  const auto density = [fall](double y) { return std::exp(-fall(y)); };
  return {{mean, end_between(-far, 0), end_between(0, 1 + std::log(far)), 1 / std::sqrt(shape), shape, density}};
}

std::optional<Phases> gamma_phases(double mean, double squared_cv) {
  const double shape = 1 / squared_cv;
  const double whole = std::round(shape);
  if (whole > 1e6 || std::abs(shape - whole) > 1e-9 * shape) return {};
  const auto count = static_cast<std::size_t>(whole);
  Phases phases{std::vector<double>(count), std::vector<double>(count, whole / mean), true};
  phases.start[0] = 1;
  return phases;
}

}  // namespace nstar::core
