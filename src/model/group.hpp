// Customers who arrive together.
#pragma once

#include <optional>
#include <vector>

#include "fields/basics.hpp"

namespace nstar::core {

/// The size of a group: one of a list, or with no list geometric from 1.
struct Group {
  std::vector<double> values = {};
  std::vector<double> probabilities = {};
  double geometric_mean = 1;
  bool operator==(const Group&) const = default;

  static Group of(double size) { return {{size}, {1}}; }

  [[nodiscard]] bool is_geometric() const { return values.empty(); }
  [[nodiscard]] bool is_constant() const { return is_geometric() ? geometric_mean == 1 : values.size() == 1; }
  [[nodiscard]] double mean() const;
  /// How many of its group are ahead of the average customer: E X (X - 1) / 2 E X.
  [[nodiscard]] double mean_ahead() const;
  /// P(X > size).
  [[nodiscard]] double share_above(double size) const;
  /// The size that a draw between 0 and 1 picks.
  [[nodiscard]] Count quantile(double share) const;
};

/// Those who come alone are groups of one.
inline double mean_size(const std::optional<Group>& group) { return group ? group->mean() : 1; }

}  // namespace nstar::core
