// Distributions of times, and their moments.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "fields/basics.hpp"

namespace nstar::core {

struct Exponential {
  double mean = 1;
  bool operator==(const Exponential&) const = default;
};
struct Deterministic {
  double value = 0;
  bool operator==(const Deterministic&) const = default;
};
struct Uniform {
  double min = 0;
  double max = 1;
  bool operator==(const Uniform&) const = default;
};
struct Triangular {
  double min = 0;
  double mode = 0;
  double max = 1;
  bool operator==(const Triangular&) const = default;
};
struct Gamma {
  double shape = 1;
  double scale = 1;
  bool operator==(const Gamma&) const = default;
};
struct Erlang {
  Count k = 1;
  double mean = 1;
  bool operator==(const Erlang&) const = default;
};
struct Weibull {
  double shape = 1;
  double scale = 1;
  bool operator==(const Weibull&) const = default;
};
struct Lognormal {
  double mu = 0;
  double sigma = 1;
  bool operator==(const Lognormal&) const = default;
};
struct Pareto {
  double shape = 2;
  double min = 1;
  /// Whether the scenario gives the mean, which a new shape must then keep.
  bool given_by_mean = false;
  bool operator==(const Pareto&) const = default;
};
struct Hyperexponential {
  std::vector<double> probabilities;
  std::vector<double> means;
  bool operator==(const Hyperexponential&) const = default;
};

/// Where a column came from, so that a resolved scenario can name it again.
struct DataSource {
  std::string file;  // empty for values written in the scenario
  std::string column;
  std::string unit;
  std::vector<std::pair<std::string, std::string>> where;
  bool operator==(const DataSource&) const = default;
};

/// Draws `scale` times one of the values, each as likely as any other.
struct Empirical {
  Column sorted_values;
  double scale = 1;
  DataSource source;
  bool operator==(const Empirical&) const = default;
};

using Distribution = std::variant<Exponential, Deterministic, Uniform, Triangular, Gamma, Erlang, Weibull, Lognormal,
                                  Pareto, Hyperexponential, Empirical>;

double mean(const Distribution& distribution);

/// Infinite for a Pareto of shape 2 or less.
double variance(const Distribution& distribution);

/// The squared coefficient of variation; 0 if the mean is 0.
double squared_cv(const Distribution& distribution);

/// E(X^r) is finite exactly for r below this.
double tail_index(const Distribution& distribution);

/// Whether single values have positive probability, so that two events can fall on one instant.
bool has_atoms(const Distribution& distribution);

/// Whether every draw is the same.
bool is_constant(const Distribution& distribution);

/// Whether it is exponential with a positive mean, under whatever name (a gamma of cv 1, say).
bool is_exponential(const Distribution& distribution);

/// The distribution of factor * X, for a positive factor.
Distribution scaled(const Distribution& distribution, double factor);

}  // namespace nstar::core
