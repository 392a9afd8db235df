// Every model that could have given the logged times, best first.
#pragma once

#include <functional>

#include "fit/patterns.hpp"
#include "fit/sample.hpp"
#include "model/system.hpp"

namespace nstar::core::fitting {

/// The likelihood and BIC are those of the most likely parameters; the rest is of `model` as it stands.
struct Fit {
  /// Rescaled to the log's mean, so that it has the log's load, and rounded. Independent times are a Renewal.
  Arrivals model;
  int parameters = 0;
  double log_likelihood = 0;
  double bic = 0;
  /// The greatest difference between the model's distribution function and the log's (Kolmogorov).
  double distance = 0;
  /// The model's P(X > edge) at each edge of the ranking.
  std::vector<double> above;
};

struct Ranking {
  Summary summary;
  Correlation correlation;
  /// How many of the times were scored.
  std::size_t fitted = 0;
  /// The log's share of times above each edge. Empty if they are constant.
  std::vector<double> edges;
  std::vector<double> above;
  /// By BIC; never empty.
  std::vector<Fit> fits;
};

/// There must be at least one time, and none may be negative. If the best fits poorly, far worse ones go last.
Ranking rank_durations(std::span<const double> times);

/// Tries Markov-renewal arrivals too if the gaps are bursty or correlated, unless `stop` returns true.
Ranking rank_gaps(std::span<const double> gaps, const std::function<bool()>& stop = {});

/// "gamma", "markov_renewal".
std::string_view type_of(const Fit& fit);

/// Whether the best fit is further from the log than both chance and a planner would allow.
bool fits_poorly(const Ranking& ranking);

}  // namespace nstar::core::fitting
