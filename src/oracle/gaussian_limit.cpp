#include "oracle/gaussian_limit.hpp"

#include <numeric>

#include <Eigen/LU>
#include <boost/math/special_functions/owens_t.hpp>

#include "model/load.hpp"
#include "random/sampler.hpp"

namespace nstar::core {
namespace {

using Rows = std::vector<std::vector<double>>;

/// The long-run covariance rate of the arrival counts by type:
///   Sigma = lambda [B' Gamma B + (sum_k r_k s_k^2) l l'],  l = lambda r,  B = I - m l',
///   Gamma = R Z + Z' R - R - r r',  R = diag(r),  Z = (I - P + 1 r')^-1.
Eigen::MatrixXd count_covariance_rate(const MarkovRenewal& chain, const Eigen::VectorXd& r, double lambda) {
  const Eigen::Index states = r.size();
  const Eigen::MatrixXd identity = Eigen::MatrixXd::Identity(states, states);
  Eigen::MatrixXd z = identity;
  Eigen::MatrixXd b = identity;
  double gap_variance = 0;
  for (Eigen::Index i = 0; i < states; ++i) {
    gap_variance += r[i] * variance(chain.gaps[i]);
    for (Eigen::Index j = 0; j < states; ++j) {
      z(i, j) += r[j] - chain.transitions[i][j];
      b(i, j) -= mean(chain.gaps[i]) * lambda * r[j];
    }
  }
  const Eigen::MatrixXd rz = r.asDiagonal() * z.inverse();
  const Eigen::MatrixXd rr = r.lazyProduct(r.transpose());
  const Eigen::MatrixXd gamma = rz + rz.transpose() - Eigen::MatrixXd(r.asDiagonal()) - rr;
  const Eigen::MatrixXd gamma_b = gamma.lazyProduct(b);
  return lambda * (b.transpose().lazyProduct(gamma_b) + gap_variance * lambda * lambda * rr);
}

/// The quantiles at the middles of equal steps of probability.
std::vector<double> quantile_grid(const Sampler& sampler) {
  constexpr unsigned bits = 13;
  std::vector<double> grid;
  for (std::uint64_t step = 0; step < (1U << bits); ++step) grid.push_back(sampler((2 * step + 1) << (63 - bits)));
  return grid;
}

/// E min(X, Y) for independent draws from two ascending lists of the same length.
double mean_minimum(const std::vector<double>& x, const std::vector<double>& y) {
  const std::size_t count = x.size();
  double total = 0;
  for (std::size_t i = 0, j = 0; i < count && j < count;) {
    const bool x_is_less = x[i] <= y[j];
    total += x_is_less ? x[i++] * static_cast<double>(count - j) : y[j++] * static_cast<double>(count - i);
  }
  return total / static_cast<double>(count * count);
}

/// Owen's formula for the standard bivariate normal.
double bivariate_normal_cdf(double x, double y, double correlation) {
  const double root = std::sqrt(std::max(1 - correlation * correlation, 1e-24));
  const auto off_axis = [](double z) { return z == 0 ? 1e-12 : z; };
  const double h = off_axis(x);
  const double k = off_axis(y);
  const auto owen = [&](double a, double b) {
    using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    return boost::math::owens_t(a, (b - correlation * a) / (a * root), InDoubles());
  };
  return (normal_cdf(h) + normal_cdf(k)) / 2 - owen(h, k) - owen(k, h) - (h * k < 0 ? 0.5 : 0);
}

}  // namespace

// Cov_ij = Sigma_ij E min(S_i, S_j) + [i = j] lambda_i (E S_i - E min(S_i, S_i')). With exponential service this is
// (Sigma_ij + [i = j] lambda_i) / (mu_i + mu_j).
std::optional<Rows> limit_covariance(const System& system) {
  const auto& chain = std::get<MarkovRenewal>(system.arrivals);
  const std::vector<double> shares = stationary_shares(chain);
  const std::size_t types = shares.size();
  const double lambda = arrival_rate(chain);
  const Eigen::MatrixXd sigma = count_covariance_rate(
      chain, Eigen::Map<const Eigen::VectorXd>(shares.data(), static_cast<Eigen::Index>(types)), lambda);
  if (!sigma.allFinite()) return {};
  SamplerCache samplers;
  Rows grids;
  for (std::size_t i = 0; i < types; ++i) grids.push_back(quantile_grid(samplers.get(service_of(system, i))));
  Rows covariance(types, std::vector<double>(types));
  for (std::size_t i = 0; i < types; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const Distribution& a = service_of(system, i);
      const Distribution& b = service_of(system, j);
      const double overlap =
          is_exponential(a) && is_exponential(b) ? 1 / (1 / mean(a) + 1 / mean(b)) : mean_minimum(grids[i], grids[j]);
      covariance[i][j] = covariance[j][i] =
          sigma(static_cast<Eigen::Index>(i), static_cast<Eigen::Index>(j)) * overlap +
          (i == j ? lambda * shares[i] * (mean(a) - overlap) : 0);
    }
  }
  return covariance;
}

std::vector<double> limit_means(const System& system) {
  std::vector<double> means = stationary_shares(std::get<MarkovRenewal>(system.arrivals));
  const double rate = arrival_rate(system.arrivals);
  for (std::size_t type = 0; type < means.size(); ++type) means[type] *= rate * mean(service_of(system, type));
  return means;
}

double NormalLimit::marginal_distance(const Rows& marginals) const {
  double distance = 0;
  for (std::size_t type = 0; type < marginals.size(); ++type) {
    double cumulative = 0;
    for (std::size_t busy = 0; busy < marginals[type].size(); ++busy) {
      cumulative += marginals[type][busy];
      distance = std::max(distance, std::abs(cumulative - normal_cdf(score(type, busy))));
    }
  }
  return distance;
}

double NormalLimit::joint_distance(const Rows& joint, std::size_t width) const {
  double total = 0;
  for (const auto& row : joint) total = std::accumulate(row.begin(), row.end(), total);
  std::vector<double> cumulative(width);
  double distance = 0;
  for (std::size_t first = 0; first < joint.size(); ++first) {
    double in_row = 0;
    for (std::size_t second = 0; second < width && !joint[first].empty(); ++second) {
      in_row += second < joint[first].size() ? joint[first][second] / total : 0;
      cumulative[second] += in_row;
      const double normal = bivariate_normal_cdf(score(0, first), score(1, second), correlation());
      distance = std::max(distance, std::abs(cumulative[second] - normal));
    }
  }
  return distance;
}

}  // namespace nstar::core
