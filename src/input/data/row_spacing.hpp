// How far apart the rows of a table of counts are.
#pragma once

#include <vector>

#include "input/data/volumes.hpp"

namespace nstar::core::input {

struct Spacing {
  double least = 0;
  double usual = 0;
  /// The first row that follows the one before by the least.
  std::size_t index = 0;
};

/// `sorted` holds the rows that have a value. Where others were skipped, the times of all may be needed to show it.
Spacing row_spacing(const std::vector<Volume>& sorted, const std::vector<double>& row_times, double interval);

}  // namespace nstar::core::input
