// How probable grouped times are under a distribution.
#pragma once

#include "distributions/distribution.hpp"
#include "fit/sample.hpp"

namespace nstar::core::fitting {

/// The probability of each cell, never quite 0. The distribution must be neither deterministic nor empirical.
std::vector<double> cell_probabilities(const Distribution& distribution, std::span<const double> edges);

/// The sum of weight * log(probability) over the cells.
double log_likelihood(const Distribution& distribution, const Cells& cells);

/// P(X > edge) for each edge.
std::vector<double> chances_above(const Distribution& distribution, std::span<const double> edges);

/// Schwarz's criterion: lower is better.
double bic(double log_likelihood, int parameters, double size);

}  // namespace nstar::core::fitting
