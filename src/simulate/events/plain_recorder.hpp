// The recorder of the plain fast path, which has no slices, no types of customer and no watcher.
#pragma once

#include "simulate/events/recorder.hpp"

namespace nstar::core {

/// Every area of a plain run follows from the numbers in the station and the orbit, and from whether the servers are
/// on. So an event adds only to the time in that state, and the areas are worked out once for each state.
template <bool HasOrbit>
class PlainRecorder : public Recorder {
 public:
  using Recorder::Recorder;

  static Watcher* watcher() { return nullptr; }
  static int slice() { return 0; }
  static void finishes(int /*type*/) {}
  void count(Sum event, const Customer& /*customer*/) { current()[event] += 1; }
  [[gnu::always_inline]] void starts(const Customer& customer, double now, double wait) {
    add_served(current(), customer, !HasOrbit || customer.attempt == 0, now, wait, customer.service);
    note_busy(now);
  }

  [[gnu::always_inline]] void elapse(double duration, const Levels& levels) {
    const Count in_station = levels.waiting + levels.busy;
    const bool is_on = levels.not_off > 0;
    if (in_station < states / orbit_sizes && levels.orbit < orbit_sizes) [[likely]] {
      times_[2 * (in_station * orbit_sizes + levels.orbit) + Count{is_on}] += duration;
    } else {
      elapse_in_state(duration, in_station, levels.orbit, is_on);
    }
  }

  void restart() {
    std::ranges::fill(times_, 0);
    Recorder::restart();
  }

  Outcome finish(Ending ending) {
    for (Count cell = 0; cell < std::ssize(times_); ++cell) {
      if (times_[cell] > 0)
        elapse_in_state(times_[cell], cell / 2 / orbit_sizes, cell / 2 % orbit_sizes, cell % 2 == 1);
    }
    return Recorder::finish(ending);
  }

 private:
  /// The table takes 16 kB, which leaves room in the fastest cache. A larger state takes the slower way.
  static constexpr Count states = 1024;
  static constexpr Count orbit_sizes = HasOrbit ? 32 : 1;

  std::vector<double> times_ = std::vector<double>(2 * states);
};

}  // namespace nstar::core
