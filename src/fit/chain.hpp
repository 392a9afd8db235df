// Markov-renewal arrivals from gaps whose states are hidden, by expectation-maximisation (Baum-Welch).
#pragma once

#include <functional>

#include "fit/sample.hpp"
#include "model/system.hpp"

namespace nstar::core::fitting {

struct ChainFit {
  MarkovRenewal chain;
  int parameters = 0;
  double log_likelihood = 0;
};

/// The better by BIC of a chain with exponential gaps and one in which each state has its own family. The states are
/// in order of mean gap. Once `stop` returns true it returns the best so far.
ChainFit fit_chain(const Sample& sample, std::size_t states, const std::function<bool()>& stop);

}  // namespace nstar::core::fitting
