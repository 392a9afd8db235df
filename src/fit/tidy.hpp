// Fitted models with few digits, so that the scenario that is printed is exactly the one that was checked.
#pragma once

#include "model/system.hpp"

namespace nstar::core::fitting {

double round_to_digits(double value, int digits);

/// The nearest member of the same family whose mean is `factor` times as large.
Distribution with_mean_scaled(const Distribution& distribution, double factor);

/// Rescaled in time to this mean gap, and rounded. The arrivals must be renewal or Markov-renewal.
Arrivals tidied(Arrivals arrivals, double mean_gap);

}  // namespace nstar::core::fitting
