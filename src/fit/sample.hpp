// Logged times, grouped into narrow cells. A fit scores the probability of each cell and never a density, so zeros
// and ties are ordinary data, and its cost does not grow with the log.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "distributions/weights.hpp"
#include "fields/basics.hpp"

namespace nstar::core::fitting {

/// Cell i holds the times above edges[i] and up to edges[i + 1]; the first also holds edges[0].
struct Cells {
  std::vector<double> edges;
  /// How many times fall in each cell. A hidden state has a fraction of each.
  std::vector<double> weights;
  /// The mean of the times in each cell.
  std::vector<double> centres;
};

struct Summary {
  std::size_t size = 0;
  double mean = 0;
  double cv = 0;
  double zero_share = 0;
  /// Every time is a multiple of this; 0 if there is no such step.
  double tick = 0;
  /// The times differ by no more than their rounding.
  bool constant = false;
};

struct Sample {
  /// Of the whole log.
  Summary summary;
  /// Of at most `most_fitted` times, in evenly spaced runs. Empty if the times are constant.
  Cells cells;
  /// The cell of each of those times, in order.
  std::vector<std::uint16_t> sequence;
};

/// Bounds the time that a chain takes to fit. So many times give a mean of cv 1 to about 0.5%.
inline constexpr std::size_t most_fitted = 50'000;

/// For times that were each rounded on their own. There must be at least one.
Sample sample_of_durations(std::span<const double> times);

/// For differences of timestamps. Arrivals that share a timestamp are spread at random over its tick.
Sample sample_of_gaps(std::span<const double> gaps);

/// Service times for a log that has none.
Column exponential_draws(double mean, std::size_t count, std::uint64_t seed);

/// The share of the weight above each edge.
std::vector<double> shares_above(std::span<const double> weights);

}  // namespace nstar::core::fitting
