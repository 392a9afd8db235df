// The sampling error of the busy servers by type, and of their distance from the Gaussian limit.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "model/features.hpp"
#include "model/load.hpp"
#include "oracle/gaussian_limit.hpp"
#include "random/streams.hpp"
#include "stats/measured.hpp"
#include "stats/tally.hpp"

namespace nstar::core {

/// Whole distributions for each group would take too much memory. Their noise is smooth, so a coarse grid shows it.
class BusyByStateSpread {
 public:
  /// The arrivals must be Markov-renewal.
  explicit BusyByStateSpread(const System& system)
      : types_(std::get<MarkovRenewal>(system.arrivals).gaps.size()),
        busy_area_(types_),
        product_area_(types_ * types_) {
    const auto& chain = std::get<MarkovRenewal>(system.arrivals);
    const std::vector<double> shares = stationary_shares(chain);
    for (std::size_t type = 0; type < types_; ++type) {
      const double stays = chain.transitions[type][type];
      const double customers = shares[type] == 0 ? 0 : stays < 1 ? 1 / (1 - stays) : 1;
      const double area = customers * mean(service_of(system, type));
      visit_areas_.emplace_back(area, area * customers);
    }
    // The limit holds where nobody waits. The room, patience and an orbit then play no part.
    using enum Feature;
    constexpr Features supported{markov_arrivals, service_by_state, unlimited_servers, limited_room, patience, retrial};
    const bool has_limit = system.servers == unlimited && features_of(system).is_within(supported);
    auto covariance = has_limit ? limit_covariance(system) : std::nullopt;
    if (!covariance) return;
    const NormalLimit& limit = limit_.emplace(NormalLimit{limit_means(system), std::move(*covariance)});
    grid_.resize(types_);
    for (std::size_t type = 0; type < types_; ++type) {
      for (std::size_t point = 0; point < grid_points; ++point) {
        const double score = 4.0 * static_cast<double>(point) / (grid_points - 1) - 2;
        grid_[type][point] = static_cast<std::size_t>(std::max(0.0, limit.means[type] + score * limit.sd(type)));
      }
    }
    time_in_step_.resize(types_ * grid_points);
    time_in_cell_.resize(grid_points * grid_points);
  }

  void add(std::size_t group, const Shapes& shapes) {
    for (std::size_t i = 0; i < shapes.time_by_type_and_busy.size(); ++i) {
      const std::vector<double>& times = shapes.time_by_type_and_busy[i];
      for (std::size_t busy = 0; busy < times.size(); ++busy) {
        const auto count = static_cast<double>(busy);
        if (i == 0) time_[group] += times[busy];
        busy_area_[i][group] += times[busy] * count;
        product_area_[i * types_ + i][group] += times[busy] * count * count;
        const std::size_t point = limit_ ? first_point_from(i, busy) : grid_points;
        if (point < grid_points) time_in_step_[i * grid_points + point][group] += times[busy];
      }
      for (std::size_t j = 0; j < types_; ++j) {
        if (j != i)
          product_area_[i * types_ + j][group] += shapes.busy_product_area[i][j] + shapes.busy_product_area[j][i];
      }
    }
    if (!limit_) return;
    const Shapes::Table& pairs = shapes.time_by_busy_pair;
    for (std::size_t first = 0; first < pairs.size() && first <= grid_[0].back(); ++first) {
      const std::size_t row = first_point_from(0, first) * grid_points;
      for (std::size_t second = 0; second < pairs[first].size() && second <= grid_[1].back(); ++second) {
        if (pairs[first][second] > 0) time_in_cell_[row + first_point_from(1, second)][group] += pairs[first][second];
      }
    }
  }

  /// Adds the errors, and the Gaussian limit if there is one. `shapes` is the sum of all that were added.
  void complete(BusyByState& by_state, const Shapes& shapes, double confidence) const {
    const Risk risk((1 - confidence) / 2);
    const auto half_width = [&](const Measured& measured) { return risk.upper(measured) - measured.value; };
    std::vector<Measured> means;
    for (std::size_t i = 0; i < types_; ++i) {
      by_state.mean_busy_error.push_back(
          half_width(means.emplace_back(per_time(busy_area_[i], visit_areas_[i].first))));
    }
    for (std::size_t i = 0; i < types_; ++i) {
      std::vector<double>& row = by_state.covariance_error.emplace_back();
      for (std::size_t j = 0; j < types_; ++j) {
        const double of_one_visit =
            i == j ? visit_areas_[i].second
                   : std::max(visit_areas_[i].first * means[j].value, visit_areas_[j].first * means[i].value);
        row.push_back(half_width(per_time(product_area_[i * types_ + j], of_one_visit) - means[i] * means[j]));
      }
    }
    if (!limit_) return;

    // The sampled means tend to the true ones. Centring the limit on them takes most of the noise out of the distance.
    const NormalLimit limit{by_state.mean_busy, limit_->covariance};
    const auto& marginals = by_state.marginals;
    const bool has_whole_joint =
        !shapes.time_by_busy_pair.empty() && std::max(marginals[0].size(), marginals[1].size()) <= Shapes::largest_pair;
    const double distance = has_whole_joint ? limit.joint_distance(shapes.time_by_busy_pair, marginals[1].size())
                                            : limit.marginal_distance(marginals);
    // By the triangle inequality, the distance is off by no more than the sampled distribution is.
    const double error = largest_error(has_whole_joint ? joint_gaps(limit) : marginal_gaps(limit), confidence);
    by_state.gaussian = {limit.covariance,
                         Estimate{distance, std::max(distance - error, 0.0), std::min(distance + error, 1.0)},
                         has_whole_joint};
  }

 private:
  /// The grid's counts run from two sds below the mean to two above.
  static constexpr std::size_t grid_points = 17;

  [[nodiscard]] Measured per_time(const ByGroup& area) const { return mean_of_groups(area) / mean_of_groups(time_); }

  /// For an area that few groups may have: one more visit to a rare state would add `of_one_visit`.
  [[nodiscard]] Measured per_time(const ByGroup& area, double of_one_visit) const {
    Measured total = mean_of_groups(area);
    const auto seen = static_cast<std::size_t>(std::ranges::count_if(area, [](double part) { return part > 0; }));
    if (seen < group_count / 2) total.rare_above = of_one_visit / group_count;
    return total / mean_of_groups(time_);
  }

  [[nodiscard]] std::size_t first_point_from(std::size_t type, std::size_t busy) const {
    return static_cast<std::size_t>(std::ranges::lower_bound(grid_[type], busy) - grid_[type].begin());
  }

  /// The sampled distribution function less the limit's, at each point of the grid. Only the errors of these are used,
  /// not their values. The limit is centred on the sampled mean, so it moves with that mean's error.
  [[nodiscard]] std::vector<Measured> marginal_gaps(const NormalLimit& limit) const {
    std::vector<Measured> gaps;
    for (std::size_t type = 0; type < types_; ++type) {
      const Measured shift = per_time(busy_area_[type]) / limit.sd(type);
      Measured below = 0.0;
      for (std::size_t point = 0; point < grid_points; ++point) {
        below = below + per_time(time_in_step_[type * grid_points + point]);
        gaps.push_back(below + normal_density(limit.score(type, grid_[type][point])) * shift);
      }
    }
    return gaps;
  }

  [[nodiscard]] std::vector<Measured> joint_gaps(const NormalLimit& limit) const {
    const double correlation = limit.correlation();
    // The slope of the bivariate normal distribution function in x.
    const auto slope = [&](double x, double y) {
      const double root = std::sqrt(std::max(1 - correlation * correlation, 1e-24));
      return normal_density(x) * normal_cdf((y - correlation * x) / root);
    };
    const Measured first_shift = per_time(busy_area_[0]) / limit.sd(0);
    const Measured second_shift = per_time(busy_area_[1]) / limit.sd(1);
    std::vector<Measured> gaps = marginal_gaps(limit);
    std::vector<Measured> below(grid_points);
    for (std::size_t i = 0; i < grid_points; ++i) {
      Measured in_row = 0.0;
      for (std::size_t j = 0; j < grid_points; ++j) {
        in_row = in_row + per_time(time_in_cell_[i * grid_points + j]);
        below[j] = below[j] + in_row;
        const double x = limit.score(0, grid_[0][i]);
        const double y = limit.score(1, grid_[1][j]);
        gaps.push_back(below[j] + slope(x, y) * first_shift + slope(y, x) * second_shift);
      }
    }
    return gaps;
  }

  /// A bound on the largest error of all the figures at once. Flipping the signs of the groups' deviations at random
  /// gives errors that are as large, and as correlated, as the true ones.
  static double largest_error(const std::vector<Measured>& figures, double confidence) {
    constexpr std::size_t flips = 400;          // which puts 20 beyond the 95% point
    constexpr double for_points_between = 1.1;  // the grid misses a little, and 32 groups only estimate the spread
    std::vector<double> largest(flips);
    for (std::size_t flip = 0; flip < flips; ++flip) {
      const std::uint64_t signs = StreamKey(flip).bits();
      for (const Measured& figure : figures) {
        double error = 0;
        for (std::size_t g = 0; g < group_count; ++g)
          error += ((signs >> g) & 1U) != 0 ? figure.deviations[g] : -figure.deviations[g];
        largest[flip] = std::max(largest[flip], std::abs(error) / group_count);
      }
    }
    std::ranges::sort(largest);
    return for_points_between * largest[std::min(flips - 1, static_cast<std::size_t>(confidence * flips))];
  }

  std::size_t types_;
  /// For each type, the mean and the mean square of the time for which a run of its customers keeps servers busy.
  std::vector<std::pair<double, double>> visit_areas_;
  std::optional<NormalLimit> limit_;
  std::vector<std::array<std::size_t, grid_points>> grid_;
  ByGroup time_{};
  std::vector<ByGroup> busy_area_;
  std::vector<ByGroup> product_area_;  // [i * types + j]
  /// The time above the grid's previous count and up to this one: [type * grid_points + point].
  std::vector<ByGroup> time_in_step_;
  /// The same for a pair of types: [first point * grid_points + second point].
  std::vector<ByGroup> time_in_cell_;
};

}  // namespace nstar::core
