#include "optimize/continuous/rounding.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "fields/keys.hpp"
#include "optimize/continuous/refine.hpp"

namespace nstar::core::search {
namespace {

/// Falling steps, from the size of the value down to a hundredth of it. Finer ones would be no easier to read.
std::vector<double> round_steps(double value, double second) {
  constexpr std::array on_the_clock{86'400.0, 21'600.0, 3600.0, 1800.0, 600.0, 300.0, 60.0, 30.0, 10.0, 5.0};
  std::vector<double> steps;
  if (second > 0) steps = mapped(on_the_clock, [&](double seconds) { return seconds * second; });
  // Below those, and with no clock, the steps are 1 and 5 times the powers of ten.
  const double unit = second > 0 ? second : 1;
  const double top = std::ceil(std::log10(value / unit));
  for (int fall = 0; fall < 4; ++fall) {
    const double power = std::pow(10.0, (second > 0 ? std::min(top, 0.0) : top) - fall);
    steps.insert(steps.end(), {unit * power, unit * power / 2});
  }
  std::erase_if(steps, [&](double step) { return step > 1.5 * value || step < value / 100; });
  return steps;
}

}  // namespace

std::vector<double> rounder_values(double value, double second) {
  std::vector<double> values;
  if (!(value > 0) || std::isinf(value)) return values;
  for (const double step : round_steps(value, second)) {
    const double nearest = std::round(value / step);
    if (clean_decimal(nearest * step) == clean_decimal(value)) break;
    for (const double multiple : {nearest, nearest + (nearest * step > value ? -1 : 1)}) {
      const double round = clean_decimal(multiple * step);
      if (round > 0 && std::ranges::count(values, round) == 0) values.push_back(round);
    }
  }
  return values;
}

PointId rounded(Race& race, const Space& space, PointId leader) {
  Trial& trial = race.trial();
  const Problem& problem = trial.problem();
  // A refinement by surfaces has used half of the tolerance. Scans and solvers use none.
  const bool has_all = is_replay(trial, leader) || race.read(leader).value_or(Reading{}).exact;
  const double tolerance = has_all ? problem.run.tolerance : race.rules().tolerance;
  PointId best = leader;
  for (const std::size_t axis : continuous_axes(space)) {
    const Quantity quantity = space[axis].field.rule.quantity;
    // A share, such as the p of a bi-level policy, is there to make a limit tight.
    if (quantity == Quantity::share) continue;
    Point point = trial.point(best);
    for (const double value : rounder_values(point[axis], quantity == Quantity::duration ? problem.second : 0)) {
      point[axis] = value;
      if (!space[axis].contains(value) || !race.could_lead(trial.add(point), tolerance)) continue;
      best = trial.add(point);
      break;
    }
  }
  race.enter({trial.point(best)});
  return best;
}

}  // namespace nstar::core::search
