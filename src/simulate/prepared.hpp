// A system made ready to simulate: built once, then shared by all its replications.
#pragma once

#include <array>

#include "model/rota.hpp"
#include "policies/autoscaler/site.hpp"
#include "policies/policy.hpp"
#include "policies/schedule/timetable.hpp"
#include "random/tape.hpp"
#include "simulate/controls.hpp"

namespace nstar::core {

/// How ties are told from near misses. An event whose time comes from a constant or a log has a lead: it goes ahead of
/// lower-ranking events that rounding has put just before it. Arrivals, and events whose times are random, have none.
struct Instants {
  explicit Instants(const System& system);

  [[nodiscard]] double lead(Event kind) const { return leads[static_cast<std::size_t>(kind)]; }
  /// Events happen in the order of this.
  [[nodiscard]] double due(const Timer& timer) const { return timer.time - lead(timer.kind); }
  /// The timer that is due first. List them in ascending rank, since the last wins a tie.
  [[nodiscard]] Timer first(Timer earliest, std::same_as<Timer> auto... others) const {
    ((earliest = due(others) <= due(earliest) ? others : earliest), ...);
    return earliest;
  }
  /// A wait longer than this misses a service level of `within`. One that only rounding makes longer does not.
  [[nodiscard]] double late_after(double within) const { return within > 0 ? within + width : 0; }

  /// Far above rounding error, and far below any constant in the scenario.
  double width = 0;
  /// The lead of the highest rank, and so the most by which the events of one instant differ.
  double longest_lead = 0;
  std::array<double, static_cast<std::size_t>(Event::service_end) + 1> leads{};
  /// No two arrivals share an instant, so whoever sees the next one come has waited, even if rounding says not.
  bool arrivals_are_distinct = false;
  /// A wait no longer than this is rounding error.
  double no_wait = 0;
  /// Stands for a wait that is too short for the clock to show. Its square is still a normal number.
  static constexpr double least_wait = 1e-100;
};

struct Prepared {
  Prepared(System system_to_run, SamplerCache& samplers);

  /// What an autoscaler knows of the system. It refers to this.
  [[nodiscard]] Site site() const {
    return {system.servers, system.concurrency, system.policy && system.policy->schedule ? &timetable : nullptr};
  }

  System system;
  Features features;
  TapeRecipe recipe;
  ControlRecipe controls;
  SwitchRule rule;
  Instants instants;
  /// Whether any server ever switches off. If none does, the controller is the default one and is never asked.
  bool switches = false;
  /// An autoscaler is not among these: each replication makes its own.
  Policy::AnyController controller;
  /// The policy's schedule, if it switches and has one.
  Timetable timetable;
  /// Has no changes unless the rota has times of its own.
  LaidRota rota;
  /// Whether a switch-on takes time.
  bool has_setup = false;
  bool needs_coins = false;
  Sampler setup;
  Sampler retry_delay;
  Sampler unit_exponential;
  /// For each class, or else for all customers; none where they wait for ever.
  std::vector<std::optional<Sampler>> patiences;
  /// Given only where they are random.
  std::optional<Sampler> vacation;
  std::optional<Sampler> idle_timeout;
  /// After so long, vacations that follow one another have forgotten when they began.
  double vacation_memory = 0;
  Sampler up;
  Sampler repair;
  /// The up times, each with the work that is done in those no longer than it. Empty if they have no memory.
  std::vector<TailCell> up_by_length;
};

}  // namespace nstar::core
