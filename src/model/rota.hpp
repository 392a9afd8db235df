// A rota with times of its own, laid on the time of a run.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/system.hpp"

namespace nstar::core {

/// Whether the number of servers changes with time, in either form.
inline bool has_rota(const System& system) { return system.rota || !system.schedule.empty(); }

/// Whether it changes at other times than between the intervals of a profile.
inline bool has_free_rota(const System& system) { return system.rota && system.schedule.empty(); }

struct LaidRota {
  struct Change {
    double time = 0;
    Count servers = 0;
    /// False in a break of the rota in which a log has no arrivals. The servers then only stay for whoever is left.
    bool is_paid = true;
  };
  /// Ascending, and the first is at 0. Empty if there is no rota.
  std::vector<Change> changes;
  /// The changes come again after this time.
  double cycle = infinity;

  // What the user should hear of. These times are before any `factor`.
  /// By how many days a dated rota was moved, to lie on the dates of the arrivals.
  Count days_moved = 0;
  /// When its first count begins, and its last interval ends.
  double begin = 0;
  double end = infinity;
  /// How many of its breaks have arrivals in them.
  Count busy_breaks = 0;

  [[nodiscard]] Count servers_at(double time) const;
};

/// A rota keeps its place in the traffic: it stretches with a trace's `factor`, and comes again with a profile that
/// repeats. Where arrivals end, the last shift that had any servers stays for whoever is left. Throws ScenarioError if
/// the rota cannot be laid on these arrivals.
LaidRota laid_rota(const System& system);

/// Brings `servers` and `schedule` into line with the rota, unless that is invalid.
void apply_rota(System& system);

/// The time after which a rota repeats under steady arrivals, whose runs are then measured in whole passes through it.
std::optional<double> steady_cycle(const System& system);

inline bool runs_in_passes(const System& system) {
  return std::holds_alternative<Profile>(system.arrivals) || steady_cycle(system);
}

/// Under steady arrivals, only the last count of a rota that ends matters in the long run.
System in_long_run(System system);

/// Over the arrivals of a log or a profile, or else in the long run.
double mean_of_free_rota(const System& system);

std::optional<Fault> find_invalid_rota(const System& system);

/// Where the rota and the arrivals may not be what the user takes them for. The system must be valid.
std::vector<std::string> rota_warnings(const System& system, bool is_long_run);

}  // namespace nstar::core
