// Whole distributions in a result, as opposed to single metrics. Whatever was not computed is empty.
#pragma once

#include <optional>
#include <vector>

#include "model/metric.hpp"

namespace nstar::core {

/// The probability that a time is at most each of some values, which rise from 0.
struct CumulativeTimes {
  std::vector<double> times;
  std::vector<double> probabilities;
};

/// The distribution of a time. `zero`, `overflow` and the probabilities add up to 1.
struct TimeHistogram {
  std::vector<double> edges;
  std::vector<double> probabilities;  // one fewer than the edges
  double zero = 0;
  double overflow = 0;
  /// Finer than the bins near 0, and further into the tail. Empty where the bins are all that is known.
  CumulativeTimes cumulative{};
};

/// Busy servers by customer type, under Markov-renewal arrivals.
struct BusyByState {
  struct Gaussian {
    std::vector<std::vector<double>> covariance;  // of the limit as service slows down
    std::optional<Estimate> distance;             // Kolmogorov distance from the simulated distribution
    bool is_joint = false;                        // else the distance is the largest over the types' own distributions
  };
  std::vector<double> mean_busy;
  std::vector<std::vector<double>> covariance;
  std::vector<std::vector<double>> marginals;  // [type][busy]
  std::optional<Gaussian> gaussian;
  /// The half-widths of the confidence intervals; empty for an exact solution.
  std::vector<double> mean_busy_error{};
  std::vector<std::vector<double>> covariance_error{};
};

/// The state from `time` until the next point of a sample path.
struct PathPoint {
  double time = 0;
  double present = 0;
  double busy = 0;
  double not_off = 0;
};

struct Distributions {
  std::vector<double> in_system;
  std::vector<double> at_arrival;
  std::vector<std::vector<double>> station_by_orbit;
  std::optional<TimeHistogram> wait;
  std::optional<TimeHistogram> cycle;
  std::optional<TimeHistogram> busy_period;
  std::optional<TimeHistogram> idle_period;
  std::optional<BusyByState> by_state;
  std::vector<PathPoint> sample_path;
};

}  // namespace nstar::core
