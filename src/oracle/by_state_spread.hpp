// The sampling error of the busy servers by type, and of their distance from the Gaussian limit.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "oracle/gaussian_limit.hpp"
#include "stats/measured.hpp"
#include "stats/tally.hpp"

namespace nstar::core {

/// Whole distributions for each group would take too much memory. Their noise is smooth, so a coarse grid shows it.
class BusyByStateSpread {
 public:
  /// The arrivals must be Markov-renewal.
  explicit BusyByStateSpread(const System& system);

  void add(std::size_t group, const Shapes& shapes);

  /// Adds the errors, and the Gaussian limit if there is one. `shapes` is the sum of all that were added.
  void complete(BusyByState& by_state, const Shapes& shapes, double confidence) const;

 private:
  /// The grid's counts run from two sds below the mean to two above.
  static constexpr std::size_t grid_points = 17;

  [[nodiscard]] Measured per_time(const ByGroup& area) const;
  /// For an area that few groups may have: one more visit to a rare state would add `of_one_visit`.
  [[nodiscard]] Measured per_time(const ByGroup& area, double of_one_visit) const;
  [[nodiscard]] std::size_t first_point_from(std::size_t type, std::size_t busy) const;
  [[nodiscard]] std::vector<Measured> marginal_gaps(const NormalLimit& limit) const;
  [[nodiscard]] std::vector<Measured> joint_gaps(const NormalLimit& limit) const;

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
