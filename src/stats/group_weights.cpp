#include "stats/group_weights.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <span>

#include <Eigen/Cholesky>

namespace nstar::core {
namespace {

constexpr auto groups_in_run = static_cast<double>(group_count);
/// A group's leverage is the share of its own error that the fit takes for a control's effect. With five normal
/// controls the largest is about 0.4.
constexpr double most_leverage = 0.75;
/// A control whose mean lies more standard errors than this from 0 has a tail that the run has not seen.
constexpr double most_standard_errors = 4.5;

double dot(const ByGroup& a, const ByGroup& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

void add_multiple(ByGroup& total, double factor, const ByGroup& part) {
  for (std::size_t g = 0; g < group_count; ++g) total[g] += factor * part[g];
}

/// Exponential tilting: the weights exp(sum of t_k basis_k) under which each basis_k has the mean `targets[k]`, by
/// Newton's method. Nullopt if there are none, as when every group lies on one side of a target.
std::optional<ByGroup> tilted_weights(std::span<const ByGroup> basis, std::span<const double> targets) {
  constexpr int most_steps = 30;
  constexpr double settled = 1e-10;
  constexpr double longest_step = 1;  // in the logarithm of any weight
  using OfGroups = Eigen::Array<double, group_count, 1>;
  // The columns that are not in use stay 0, which the solver takes in its stride.
  Eigen::Matrix<double, group_count, control_count> misses = decltype(misses)::Zero();
  for (std::size_t k = 0; k < basis.size(); ++k)
    misses.col(static_cast<Eigen::Index>(k)) = OfGroups::Map(basis[k].data()) - targets[k];
  ByGroup result{};
  auto weights = OfGroups::Map(result.data());
  weights.setOnes();
  for (int step = 0; step < most_steps; ++step) {
    const decltype(misses) weighted = misses.array().colwise() * weights;
    const auto tilt =
        weighted.transpose().lazyProduct(misses).eval().ldlt().solve(weighted.colwise().sum().transpose()).eval();
    const OfGroups change = -misses.lazyProduct(tilt);
    const double largest = change.abs().maxCoeff();
    weights *= (change * std::min(1.0, longest_step / largest)).unaryExpr([](double x) { return std::exp(x); });
    weights /= weights.mean();
    if (largest < settled) return result;
  }
  return {};
}

}  // namespace

GroupWeights::GroupWeights(const std::array<ControlSums, group_count>& groups) : GroupWeights() {
  // The value of each basis vector at which the controls are 0.
  std::vector<double> targets;
  ByGroup leverages{};
  leverages.fill(1 / groups_in_run);
  for (std::size_t control = 0; control < control_count; ++control) {
    ByGroup own{};
    std::ranges::transform(groups, own.begin(), [&](const ControlSums& group) { return group[control]; });
    const double size = std::sqrt(dot(own, own));
    double target = -sum_of(own) / groups_in_run;
    for (double& value : own) value += target;
    for (std::size_t k = 0; k < basis_.size(); ++k) {
      const double shared = dot(own, basis_[k]);
      add_multiple(own, -shared, basis_[k]);
      target -= shared * targets[k];
    }
    const double length = std::sqrt(dot(own, own));
    constexpr double rounding = 1e-6;
    if (!(length > rounding * size)) continue;
    ByGroup raised = leverages;
    for (std::size_t g = 0; g < group_count; ++g) raised[g] += std::pow(own[g] /= length, 2);
    if (std::ranges::max(raised) > most_leverage || std::abs(target) * groups_in_run > most_standard_errors * length) {
      doubts_.push_back({own, target / length});
      continue;
    }
    leverages = raised;
    basis_.push_back(own);
    targets.push_back(target / length);
  }
  for (; !basis_.empty(); basis_.pop_back()) {
    if (const auto weights = tilted_weights(basis_, targets)) {
      weights_ = *weights;
      break;
    }
    doubts_.push_back({basis_.back(), targets[basis_.size() - 1]});
  }
  // A residual is smaller than the error by the root of 1 - leverage, of which standard_error allows for the mean's
  // part. A group that stands out has a larger error too, and gets a higher power (Cribari-Neto's HC4), up to that of
  // the jackknife. Uneven weights raise the variance by their mean square.
  const double unevenness = dot(weights_, weights_) / groups_in_run;
  for (std::size_t g = 0; g < group_count; ++g) {
    const double power = std::clamp(leverages[g] * groups_in_run / sum_of(leverages), 1.0, 2.0);
    residual_scales_[g] = std::sqrt(unevenness * (1 - 1 / groups_in_run) / std::pow(1 - leverages[g], power));
  }
}

Measured GroupWeights::mean(const ByGroup& observations, std::size_t count) const {
  Measured result = mean_of_groups(observations, count);
  if (are_even() || result.deviations == ByGroup{}) return result;
  result.value = dot(weights_, observations) / groups_in_run;
  for (const ByGroup& control : basis_) add_multiple(result.deviations, -dot(result.deviations, control), control);
  // Each adds a standard error of half of its correction. The sign makes it add to the error that lies the same way.
  const ByGroup residuals = result.deviations;
  for (const Doubt& doubt : doubts_)
    add_multiple(result.deviations, dot(residuals, doubt.direction) * std::abs(doubt.target) * groups_in_run / 2,
                 doubt.direction);
  for (std::size_t g = 0; g < group_count; ++g) result.deviations[g] *= residual_scales_[g];
  result.freedom -= static_cast<int>(basis_.size());
  return result;
}

}  // namespace nstar::core
