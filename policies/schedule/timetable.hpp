// A policy's `schedule`, laid out on the time of a run.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "fields/basics.hpp"

namespace nstar::core {

/// Times are in the scenario's unit, from the start of the run.
struct Timetable {
  struct Change {
    double time = 0;
    /// The most that any of the hours asks for from then on; 0 outside them all.
    Count servers = 0;
  };
  /// Ascending, and the first is at 0.
  std::vector<Change> changes{{}};
  /// The changes come again after this time.
  double cycle = infinity;

  /// Changes are numbered from 0, on through every cycle. Past the last, the time is infinite.
  [[nodiscard]] Change change(std::size_t number) const {
    if (number < changes.size()) return changes[number];
    const std::size_t cycles = number / changes.size();
    const Change& again = changes[number % changes.size()];
    return {again.time + static_cast<double>(cycles) * cycle, again.servers};
  }
};

}  // namespace nstar::core
