// Times made of exponential phases.
#pragma once

#include <optional>
#include <vector>

#include "distributions/distribution.hpp"

namespace nstar::core::exact {

/// Either every phase in turn, at one rate (Erlang), or one phase picked at random (hyperexponential).
struct Phases {
  std::vector<double> start;
  std::vector<double> rates;
  bool in_series = false;

  [[nodiscard]] std::size_t size() const { return rates.size(); }
  /// Whether the time ends with this phase, rather than going on to the next.
  [[nodiscard]] bool is_last(std::size_t phase) const { return !in_series || phase + 1 == size(); }
  [[nodiscard]] double slowest() const;
  [[nodiscard]] double fastest() const;
  /// log E exp(x S), for x below the slowest rate.
  [[nodiscard]] double log_generating(double x) const;
};

/// For an exponential, an Erlang, a gamma of whole shape and a hyperexponential; otherwise nullopt.
std::optional<Phases> phases_of(const Distribution& distribution);

}  // namespace nstar::core::exact
