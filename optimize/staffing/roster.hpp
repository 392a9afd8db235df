// The cheapest set of shifts that covers a schedule.
#pragma once

#include <functional>
#include <vector>

#include "model/scenario.hpp"

namespace nstar::core::staffing {

/// One kind of shift at one starting time.
struct PlacedShift {
  /// Its place in plan.shifts.
  std::size_t type = 0;
  /// The interval at whose start it begins.
  std::size_t start = 0;
  /// The intervals that its people work all through.
  std::vector<std::size_t> works;
};

/// Every way to place a shift within the open time, by start and then type. Throws ScenarioError for a shift with no
/// price, a start that is that of no interval, or more ways than can be solved.
std::vector<PlacedShift> possible_shifts(const Scenario& scenario);

/// Of one person's shift.
double wage_of(const ShiftType& shift, const Scenario& scenario);

struct ChosenShifts {
  struct Line {
    PlacedShift shift;
    Count count = 0;
  };
  std::vector<Line> lines;
  double cost = 0;
  /// No roster that covers as much costs less.
  double bound = 0;
  /// For each interval, the people at work.
  std::vector<Count> rostered;
  /// The intervals that have fewer than they need. `unreached` are those among them in which no shift can work.
  std::vector<std::size_t> uncovered;
  std::vector<std::size_t> unreached;
  /// Whether it is known that no roster covers every interval.
  bool must_fall_short = false;
};

ChosenShifts choose_shifts(const Scenario& scenario, const std::vector<Count>& scheduled,
                           const std::function<bool()>& should_stop);

}  // namespace nstar::core::staffing
