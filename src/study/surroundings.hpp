// How do cost and waiting move around the answer of `optimize`?
#pragma once

#include <vector>

#include "study/optimize.hpp"

namespace nstar::core {

/// A search runs its candidates for different lengths, and skips most settings. These rows come from short runs of one
/// length on common random numbers, so they make smooth curves. They decide nothing.
struct Surroundings {
  /// For each of the first few searched fields, rows along it in rising order, with the others at the answer.
  std::vector<std::vector<Row>> curves;
  /// Rows over two searched fields, N1 and N2 if both are searched; empty if there is only one.
  std::vector<Row> grid;
  /// With the arrival rate 20% and 10% lower, as given, and 10% and 20% higher. A row's one setting is that change, in
  /// percent. Today's are empty if it is the answer, or there is none.
  std::vector<Row> answer_by_load;
  std::vector<Row> today_by_load;
};

/// Around the best setting, or else the closest. Empty if there is neither, or the search was interrupted.
Surroundings surroundings_of(const OptimizeResult& result, const StudyOptions& options);

}  // namespace nstar::core
