// The covering integer programme: take whole numbers of columns, at least cost, so that each row gets its need.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "fields/basics.hpp"

namespace nstar::core::staffing {

struct Covering {
  struct Column {
    double cost = 0;
    /// Each one that is taken gives these rows 1.
    std::vector<std::size_t> rows;
    /// The cap that it counts towards, if any.
    std::optional<std::size_t> cap = {};
  };
  std::vector<Count> needs;
  std::vector<Column> columns;
  /// The most that may be taken of the columns under each, together.
  std::vector<Count> caps;
};

struct Cover {
  /// For each column.
  std::vector<Count> taken;
  /// No cover that meets the same needs costs less.
  double bound = 0;
  /// For each row, by how much it falls short. Where the needs cannot all be met, the total is as small as was found.
  std::vector<Count> shortfalls;
  /// Whether a shortfall is known to be unavoidable.
  bool must_fall_short = false;
};

/// The work is limited by a count of steps and not by time, so the answer does not depend on the machine's speed.
/// Once `should_stop` is true, it returns the best that it has.
Cover cheapest_cover(const Covering& problem, const std::function<bool()>& should_stop);

}  // namespace nstar::core::staffing
