// The list of the families of distributions, and what can be asked of any distribution.
#pragma once

#include <variant>

#include "distributions/deterministic.hpp"
#include "distributions/empirical.hpp"
#include "distributions/erlang.hpp"
#include "distributions/exponential.hpp"
#include "distributions/gamma.hpp"
#include "distributions/hyperexponential.hpp"
#include "distributions/lognormal.hpp"
#include "distributions/pareto.hpp"
#include "distributions/triangular.hpp"
#include "distributions/uniform.hpp"
#include "distributions/weibull.hpp"

namespace nstar::core {

/// Each is a DistributionFamily. Help lists them in this order, and the first is the one that needs no `type`.
using Distribution = std::variant<Exponential, Deterministic, Uniform, Triangular, Gamma, Weibull, Erlang, Lognormal,
                                  Pareto, Hyperexponential, Empirical>;

/// A blank of each family, to visit for its type. Its parameters mean nothing.
const std::vector<Distribution>& families();

/// The blank of the family with this `type`, which must exist.
const Distribution& family_named(std::string_view type);

std::string_view type_name(const Distribution& distribution);

double mean(const Distribution& distribution);

/// Infinite if the tail index is 2 or less.
double variance(const Distribution& distribution);

/// The squared coefficient of variation; 0 if the mean is 0.
double squared_cv(const Distribution& distribution);

double third_moment(const Distribution& distribution);

/// E(X^r) is finite exactly for r below this.
double tail_index(const Distribution& distribution);

/// The greatest lower bound and the least upper bound of the times drawn.
double shortest_time(const Distribution& distribution);
double longest_time(const Distribution& distribution);

/// P(X = 0).
double zero_share(const Distribution& distribution);

/// Whether single values have positive probability, so that two events can fall on one instant.
bool has_atoms(const Distribution& distribution);

/// Whether every draw is the same.
bool is_constant(const Distribution& distribution);

/// Whether it is exponential with a positive mean, under whatever name (a gamma of cv 1, say).
bool is_exponential(const Distribution& distribution);

/// Nullopt unless the time is made of exponential phases.
std::optional<Phases> phases_of(const Distribution& distribution);

/// The distribution of factor * X, for a positive factor.
Distribution scaled(const Distribution& distribution, double factor);

/// The first rule broken by the parameters of the distribution at `path`.
std::optional<Fault> find_invalid(const Distribution& distribution, const std::string& path);

}  // namespace nstar::core
