// The rows of a sweep as curves: each runs along one axis, while the others stand still.
#pragma once

#include <span>
#include <vector>

#include "model/scenario.hpp"

namespace nstar::core {

/// First the axis that curves run along: the longest of numbers, or else of text. The others follow, longest first. Of
/// two as long, the later comes first.
std::vector<const Axis*> axes_by_rank(const std::vector<Axis>& axes);

/// For each row of the grid, whether it has the lowest cost among the feasible rows of its curve. Empty if there is
/// only one axis, or nothing has a price.
std::vector<bool> cheapest_of_curves(std::span<const Row> rows, const std::vector<Axis>& axes);

}  // namespace nstar::core
