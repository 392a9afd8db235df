// The time that a plain run spends in each of its smaller states.
#pragma once

#include <vector>

#include "fields/basics.hpp"

namespace nstar::core {

/// All that the areas of a plain run depend on.
struct PlainState {
  Count in_station = 0;
  Count orbit = 0;
  bool is_on = false;
};

/// One addition at each event stands for one to every area, which are then worked out once for each state.
class StateTimes {
 public:
  void make_room() { times_.resize(2 * states); }

  /// Returns false, and adds nothing, for a state that is too large.
  template <bool HasOrbit>
  bool add(double duration, const PlainState& state) {
    constexpr Count sizes = orbit_sizes(HasOrbit);
    if (state.in_station >= states / sizes || (HasOrbit && state.orbit >= sizes)) return false;
    times_[2 * (state.in_station * sizes + (HasOrbit ? state.orbit : 0)) + Count{state.is_on}] += duration;
    return true;
  }

  /// Hands over the time in each state that has any, and forgets it.
  template <class Receiver>
  void drain(bool has_orbit, Receiver receive) {
    const Count sizes = orbit_sizes(has_orbit);
    for (Count cell = 0; cell < std::ssize(times_); ++cell) {
      if (times_[cell] > 0) receive(times_[cell], PlainState{cell / 2 / sizes, cell / 2 % sizes, cell % 2 == 1});
      times_[cell] = 0;
    }
  }

 private:
  static constexpr Count states = 1024;
  static constexpr Count orbit_sizes(bool has_orbit) { return has_orbit ? 32 : 1; }

  std::vector<double> times_;
};

}  // namespace nstar::core
