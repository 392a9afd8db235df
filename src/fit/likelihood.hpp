// How probable grouped times are under a model, and the models that make them most probable.
#pragma once

#include <functional>
#include <optional>

#include "fit/sample.hpp"
#include "model/system.hpp"

namespace nstar::core::fitting {

/// The probability of each cell, never quite 0. The distribution must be neither deterministic nor empirical.
std::vector<double> cell_probabilities(const Distribution& distribution, std::span<const double> edges);

/// The sum of weight * log(probability) over the cells.
double log_likelihood(const Distribution& distribution, const Cells& cells);

/// P(X > edge) for each edge.
std::vector<double> chances_above(const Distribution& distribution, std::span<const double> edges);

/// Schwarz's criterion: lower is better.
double bic(double log_likelihood, int parameters, double size);

/// The families that can be fitted, which need not be all. Each also has its P(X <= x) in likelihood.cpp.
enum class Family { exponential, gamma, weibull, lognormal, hyperexponential, erlang, uniform, triangular, pareto };

struct FamilyFit {
  Family family = Family::exponential;
  Distribution distribution;
  int parameters = 0;
  double log_likelihood = 0;
  /// Where the search ended, in the family's own coordinates.
  std::vector<double> point;
};

/// The likeliest member among those with nearly the mean of the times. Nothing if the family cannot give these times,
/// or would only repeat another.
std::optional<FamilyFit> fit_family(Family family, const Cells& cells);

/// A few steps uphill from an earlier fit, for cells whose weights have changed a little.
FamilyFit improved(const FamilyFit& fit, const Cells& cells);

/// Markov-renewal arrivals, from gaps whose states are hidden, by expectation-maximisation (Baum-Welch).
struct ChainFit {
  MarkovRenewal chain;
  int parameters = 0;
  double log_likelihood = 0;
};

/// The better by BIC of a chain with exponential gaps and one in which each state has its own family. The states are
/// in order of mean gap. Once `stop` returns true it returns the best so far.
ChainFit fit_chain(const Sample& sample, std::size_t states, const std::function<bool()>& stop);

}  // namespace nstar::core::fitting
