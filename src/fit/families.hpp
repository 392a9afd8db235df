// The member of a family of distributions that makes grouped times most likely, among those with nearly their mean.
#pragma once

#include <optional>

#include "distributions/distribution.hpp"
#include "fit/sample.hpp"

namespace nstar::core::fitting {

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

/// Nothing if the family cannot give these times, or would only repeat another.
std::optional<FamilyFit> fit_family(Family family, const Cells& cells);

/// A few steps uphill from an earlier fit, for cells whose weights have changed a little.
FamilyFit improved(const FamilyFit& fit, const Cells& cells);

}  // namespace nstar::core::fitting
