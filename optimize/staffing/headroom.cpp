// How much more load a staffing would take.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "model/load.hpp"
#include "model/reshape.hpp"
#include "model/slots.hpp"
#include "optimize/staffing/searches.hpp"
#include "optimize/staffing/tuning.hpp"

namespace nstar::core::staffing {
namespace {

/// How far each constraint is past its limit in each slice, at one factor on the arrivals.
struct LoadProbe {
  double factor = 1;
  std::vector<double> excesses;

  [[nodiscard]] bool breaks() const { return std::ranges::max(excesses) > 0; }
  [[nodiscard]] bool is_unbounded() const { return std::ranges::max(excesses) == infinity; }
};

LoadProbe read_probe(const StaffingTrial& trial, std::span<const Slice> slices, double factor) {
  LoadProbe probe{factor, {}};
  for (const Slice slice : slices) {
    for (const Constraint& constraint : trial.limits(Held::to_all, slice)) {
      probe.excesses.push_back(trial.excess(constraint, slice));
    }
  }
  return probe;
}

/// The factor at which the first limit is crossed, if each excess is linear between the two probes.
double first_crossing(const LoadProbe& holds, const LoadProbe& breaks) {
  double share = 1;
  for (std::size_t i = 0; i < holds.excesses.size(); ++i) {
    const double slack = -holds.excesses[i];
    if (breaks.excesses[i] > 0 && slack < infinity) share = std::min(share, slack / (slack + breaks.excesses[i]));
  }
  return std::lerp(holds.factor, breaks.factor, share);
}

/// Where nobody waits for a slot, the limits may hold right up to a load of 1, near which a run hardly settles.
double largest_factor_for(const System& system) {
  const bool never_queues = has_slots_for_all(system) && has_slowdown(system) && !arrivals_end(system);
  return never_queues ? std::min(tuning::highest_probed_load / load(system), tuning::largest_factor)
                      : tuning::largest_factor;
}

}  // namespace

std::optional<double> find_headroom(const StaffingProblem& problem, const StaffingTrial& planned,
                                    std::span<const Slice> slices) {
  const double largest_factor = largest_factor_for(planned.system());
  if (arrival_rate(planned.system().arrivals) == infinity) return {};
  const Count length = planned.length_for_others();
  const StaffingProblem alone = problem.without_robust();
  const auto probe_at = [&](double factor, Count customers) {
    System system = planned.system();
    scale_arrivals(system, factor, "arrivals");
    StaffingTrial trial(alone, std::move(system));
    trial.run(std::max<Count>(1, customers));
    return read_probe(trial, slices, factor);
  };
  const double linear_step = tuning::linear_roots / std::sqrt(std::max(peak_load(planned.system()), 4.0));
  const Count short_run = length / tuning::short_divisor;

  // Steps that double bracket the crossing, and bisection narrows the bracket until a straight line will do.
  LoadProbe holds = read_probe(planned, slices, 1);
  if (holds.excesses.empty()) return {};
  if (holds.breaks()) return 1;
  if (largest_factor <= 1) return {};
  LoadProbe breaks = probe_at(std::min(1 + linear_step, largest_factor), short_run);
  while (!breaks.breaks()) {
    if (breaks.factor >= largest_factor || problem.interrupted()) return {};
    holds = std::exchange(breaks, probe_at(std::min(2 * breaks.factor - 1, largest_factor), short_run));
  }
  const auto narrow = [&](LoadProbe probe) { (probe.breaks() ? breaks : holds) = std::move(probe); };
  // Where probes carry no noise, or a line cannot be drawn, only bisection helps.
  const auto is_narrow = [&] {
    const bool bisects = (planned.is_solved() && slices.size() == 1) || breaks.is_unbounded();
    return breaks.factor / holds.factor - 1 <= (bisects ? tuning::finest_step : 1.01 * linear_step);
  };
  while (!is_narrow() && !problem.interrupted())
    narrow(probe_at(std::midpoint(holds.factor, breaks.factor), short_run));
  // One long run close to the crossing leaves little weight to the noise of the short ones.
  narrow(probe_at(first_crossing(holds, breaks), length));
  if (problem.interrupted()) return {};
  return first_crossing(holds, breaks);
}

}  // namespace nstar::core::staffing
