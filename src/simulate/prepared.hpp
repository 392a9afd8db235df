// A system made ready to simulate: built once, then shared by all its replications.
#pragma once

#include <optional>

#include "policies/switch_rule.hpp"
#include "random/tape.hpp"

namespace nstar::core {

/// How ties are told from near misses. An event whose time comes from a constant or a log goes ahead of lower-ranking
/// events that rounding has put just before it. An event whose time is random gets no such lead.
struct Instants {
  explicit Instants(const System& system);

  /// The order of events at one instant, from last to first. Arrivals have no lead.
  enum Rank { retry = 1, abandonment, timer, idle_timeout, setup_end, service_end };

  [[nodiscard]] double lead(Rank rank, const Distribution& duration) const {
    return has_atoms(duration) ? lead(rank) : 0;
  }
  [[nodiscard]] double lead(Rank rank) const { return static_cast<double>(rank) * width; }
  /// A wait longer than this misses a service level of `within`. One that only rounding makes longer does not.
  [[nodiscard]] double late_after(double within) const { return within > 0 ? within + width : 0; }

  /// Far above rounding error, and far below any constant in the scenario.
  double width = 0;
  double service_lead = 0;
  /// No two arrivals share an instant, so whoever sees the next one come has waited, even if rounding says not.
  bool arrivals_are_distinct = false;
  /// A wait no longer than this is rounding error.
  double no_wait = 0;
  /// Stands for a wait that is too short for the clock to show. Its square is still a normal number.
  static constexpr double least_wait = 1e-100;
};

struct Prepared {
  Prepared(System system_to_run, SamplerCache& samplers);

  System system;
  TapeRecipe recipe;
  SwitchRule rule;
  Instants instants;
  /// Whether any server ever switches off.
  bool switches = false;
  /// Whether a switch-on takes time.
  bool has_setup = false;
  bool needs_coins = false;
  Sampler setup;
  Sampler patience;
  Sampler retry_delay;
  Sampler unit_exponential;
};

}  // namespace nstar::core
