// The states that the replications of a transient run are in at its times.
#pragma once

#include <vector>

#include "stats/tally.hpp"

namespace nstar::core {

/// Kept as the change from each time to the next. A state is added at the first time that it holds and taken off after
/// the last, so the work goes by the events and not by the times. All are whole numbers, so nothing is rounded.
struct LookChanges {
  std::vector<Tally> tallies;
  std::vector<Shapes> shapes;

  /// Turns the changes into the totals at each time.
  void accumulate(std::size_t times) {
    tallies.resize(times);
    shapes.resize(times);
    for (std::size_t i = 1; i < times; ++i) {
      tallies[i] += tallies[i - 1];
      shapes[i] += shapes[i - 1];
      trim(shapes[i].time_by_present);
      for (std::vector<double>& row : shapes[i].time_by_station_and_orbit) trim(row);
      trim(shapes[i].time_by_station_and_orbit);
    }
  }

 private:
  template <class Entry>
  static void trim(std::vector<Entry>& list) {
    while (!list.empty() && list.back() == Entry{}) list.pop_back();
  }
};

}  // namespace nstar::core
