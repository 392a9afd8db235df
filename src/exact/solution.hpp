// What a solver finds, and how each metric follows from it.
#pragma once

#include <functional>
#include <limits>
#include <vector>

#include "exact/effort.hpp"
#include "model/metric.hpp"
#include "model/state_distributions.hpp"

namespace nstar::core::exact {

/// Stands for a figure that the solver cannot give. An infinite one is `infinity`.
inline constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

/// P(X > t), for t >= 0.
using Survival = std::function<double(double)>;

/// The parts of a solution that take long, and that a solver may leave out unless they are wanted.
struct Wanted {
  /// Whatever needs_waits.
  bool waits = true;
  bool distributions = true;
};

/// The fields are named as the metrics are.
struct Solution {
  double mean_in_system = unknown;
  double sd_in_system = unknown;
  double mean_in_queue = unknown;
  double mean_in_orbit = 0;
  double mean_busy = unknown;
  double on_fraction = 1;
  double full_fraction = 0;
  double startup_rate = 0;
  double loss_probability = 0;
  double abandon_probability = 0;
  double mean_wait = unknown;
  double sd_wait = unknown;
  double wait_probability = unknown;
  double mean_busy_period = unknown;
  double cv_busy_period = unknown;
  double mean_idle_period = unknown;
  double cv_cycle = unknown;
  double down_fraction = 0;
  double mean_batch = 1;
  /// Unless a solver says otherwise, these follow from the mean service time and the mean in the orbit.
  std::optional<double> mean_time_in_service;
  std::optional<double> retry_rate;
  /// Of each class, as if its customers were the only ones.
  std::vector<Solution> classes;
  /// Over served customers; empty if unknown.
  Survival wait;
  Survival sojourn;
  /// The share of the arrivals who abandon within a time; empty if unknown.
  std::function<double(double)> abandoned_within;
  Distributions distributions;
};

/// The least t with P(X > t) <= share. The search starts from a typical time.
double upper_quantile(const Survival& survival, double share, double typical);

/// Sets the distribution over time, with its mean and deviation.
void set_in_system(Solution& solution, std::vector<double> shares);

/// Whether the metric needs more of the wait than Little's law gives.
bool needs_waits(const System& system, MetricKind kind);

/// `unknown` if the solution does not give it.
double value_of(const Metric& metric, const Solution& solution, const System& system);

/// The distributions, without their negligible tails, and with a histogram of the wait.
Distributions distributions_of(const Solution& solution);

}  // namespace nstar::core::exact
