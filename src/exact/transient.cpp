#include "exact/solve.hpp"
#include "exact/state_space.hpp"
#include "exact/uniformised.hpp"
#include "model/slots.hpp"

namespace nstar::core::exact {
namespace {

/// The initial customers come at one instant, and then a gap begins.
Spread<1> initial_spread(const StateSpace& space, const Phases& gap, Count initial, Effort& effort) {
  Spread<1> now{0, {{1}}};
  Spread<1> next;
  for (Count customer = 0; customer < initial; ++customer) {
    effort.spend(now.step(space.arrival, next));
    std::swap(now, next);
  }
  Spread<1> with_gap{now.first * gap.size(), {}};
  for (const auto& share : now.shares) {
    for (const double start : gap.start) with_gap.shares.push_back({share[0] * start});
  }
  return with_gap;
}

}  // namespace

std::vector<Solution> solve_transient(const System& whole_servers, const TransientSettings& settings, Effort effort) {
  const System system = flattened(whole_servers);
  const Phases gap = phases_of(std::get<Renewal>(system.arrivals).gap).value();
  for (Cut cut(system, settings.initial);;) {
    const StateSpace space = state_space(system, cut.bounds(), effort);
    const Moves rates = with_gap_phases(space, gap, effort);
    const Uniformised chain(rates, rates.totals());
    const auto states = static_cast<double>(rates.states());
    require_at_most(static_cast<double>(space.states.size() * settings.times.size()), 10 * most_states);
    Spread<1> now = initial_spread(space, gap, settings.initial, effort);
    Spread<1> stays;
    std::vector<Solution> solutions;
    double reached = 0;
    for (const double time : settings.times) {
      PoissonCounts ticks(Deterministic{time - reached}, chain.rate());
      now = chain.run(std::move(now), ticks, effort, &stays);
      reached = time;
      effort.spend(10 * states);
      std::vector<double> shares = without_gap_phases(now.lane(0, rates.states()), std::vector<double>(gap.size(), 1));
      normalise(shares);
      solutions.push_back(summarise(system, space.states, shares));
    }
    // The time on the cut, at the pace of the clock, bounds the number of customers that it has dropped.
    const std::vector<double> pace(gap.size(), chain.rate());
    if (!cut.raise(space.states, without_gap_phases(stays.lane(0, rates.states()), pace))) return solutions;
  }
}

}  // namespace nstar::core::exact
