// The states of a station that is always on, with phase-type service, exponential patience and an exponential orbit.
#pragma once

#include <vector>

#include "exact/chain.hpp"
#include "exact/solution.hpp"

namespace nstar::core::exact {

/// How many customers are in each place.
struct Headcount {
  Count station = 0;
  Count orbit = 0;
};

/// A state is a headcount and the number of servers in each phase. States are in order of the customers present, from
/// the empty system on, so a move never goes far.
struct StateSpace {
  std::vector<Headcount> states;
  /// The rates of all that happens between arrivals.
  Moves between;
  /// The probabilities of what an arrival does. Whoever would pass the bounds is dropped.
  Moves arrival;
};

/// Throws TooLarge before it allocates.
StateSpace state_space(const System& system, Headcount bounds, Effort& effort);

/// The ways to share this many busy servers among the phases of the system's service.
double phase_patterns(const System& system, Count busy);

/// The rates of the whole system under phase-type gaps. Its state is (state of the space) * phases + (phase of the
/// gap).
Moves with_gap_phases(const StateSpace& space, const Phases& gap, Effort& effort);

/// Sums weights over the states of with_gap_phases into weights over those of the space, each phase times its factor.
std::vector<double> without_gap_phases(const std::vector<double>& weights, const std::vector<double>& factors);

/// The one count that may have no bound of its own, and must be cut: the orbit if there is one, else the station.
class Cut {
 public:
  /// A first guess, with room for `initial` customers.
  Cut(const System& system, Count initial);

  [[nodiscard]] Headcount bounds() const;

  /// Near overload, moves the cut of an orbit most of the way at once, so that a hopeless size shows without delay.
  void anticipate_steady_state(const System& system);

  /// If more than 1e-12 of these weights lies on the cut, moves it up and returns true.
  bool raise(const std::vector<Headcount>& states, const std::vector<double>& weights);

 private:
  bool has_orbit_;
  Count capacity_;
  /// The count that the system reaches without queueing.
  Count base_;
  Count cut_;
};

/// What the shares of time in the states, or their probabilities at an instant, say by themselves.
Solution summarise(const System& system, const std::vector<Headcount>& states, const std::vector<double>& shares);

}  // namespace nstar::core::exact
