#include "exact/solvers.hpp"

#include <algorithm>

#include "exact/gamma_passage.hpp"
#include "exact/rate_matrix.hpp"
#include "exact/state_space.hpp"
#include "exact/uniformised.hpp"
#include "exact/waits.hpp"
#include "model/load.hpp"

namespace nstar::core::exact {
namespace {

/// The steady state, by state.
struct Shares {
  std::vector<double> at_arrival;
  std::vector<double> over_time;
};

/// The system as arrivals find it. A step of this chain is one arrival and its gap, or a whole period of a sequence.
class ArrivalChain {
 public:
  ArrivalChain(const Arrivals& arrivals, const StateSpace& space, const Moves& between)
      : space_(space), chain_(between, space.between.totals()) {
    if (const auto* renewal = std::get_if<Renewal>(&arrivals)) {
      gaps_.emplace_back(renewal->gap, chain_.rate());
      gamma_ = GammaPassage::for_gap(renewal->gap, space, between);
      return;
    }
    for (const double gap : std::get<Sequence>(arrivals).gaps) gaps_.emplace_back(Deterministic{gap}, chain_.rate());
  }

  /// Arrivals are watched in the states before `end` only. The time is per step of the chain, and not normalised.
  Shares solve(std::size_t end, Effort& effort) {
    const auto row_of = [&](std::size_t state) {
      if (batch_.shares.empty() || state < batch_first_) run_batch(state, effort);
      CountShares row{batch_.first, {}};
      for (std::size_t to = batch_.first; to < std::min(batch_.end(), end); ++to) {
        row.shares.push_back(batch_.shares[to - batch_.first][state - batch_first_]);
      }
      return row;
    };
    Spread<1> now;
    for (const double share : steady_state(end, (gaps_.size() + 1) * widest_level() - 1, row_of, effort)) {
      now.shares.push_back({share});
    }
    Spread<1> found;
    Spread<1> stays;
    for (PoissonCounts& gap : gaps_) {
      found.add(1, now);
      now = pass(now.after(space_.arrival), gap, effort, &stays);
    }
    return {found.lane(0, space_.states.size()), stays.lane(0, space_.states.size())};
  }

 private:
  static constexpr std::size_t lanes = 8;

  template <std::size_t width>
  Spread<width> pass(Spread<width> now, PoissonCounts& gap, Effort& effort, Spread<width>* stays = nullptr) const {
    return gamma_ ? gamma_->run(std::move(now), effort, stays) : chain_.run(std::move(now), gap, effort, stays);
  }

  /// The most states with the same number present. Each arrival raises that number by one at most.
  [[nodiscard]] std::size_t widest_level() const {
    std::vector<std::size_t> widths(space_.states.back().station + space_.states.back().orbit + 1);
    for (const auto [station, orbit] : space_.states) ++widths[station + orbit];
    return *std::ranges::max_element(widths);
  }

  /// Takes one step from each of the `lanes` states up to `last`. The batch may use twice its share of the effort that
  /// is left, so that a system that is far too large is refused at once.
  void run_batch(std::size_t last, Effort& effort) {
    const bool is_first = batch_.shares.empty();  // it also pays for counting the ticks
    batch_first_ = last + 1 - std::min(lanes, last + 1);
    batch_ = {batch_first_, std::vector<std::array<double, lanes>>(last + 1 - batch_first_)};
    for (std::size_t lane = 0; lane < batch_.shares.size(); ++lane) batch_.shares[lane][lane] = 1;
    const double part = effort.left() * (2 * lanes / static_cast<double>(last + lanes) + (is_first ? 0.01 : 0));
    Effort allowed(part);
    for (PoissonCounts& gap : gaps_) batch_ = pass(batch_.after(space_.arrival), gap, allowed);
    effort.spend(part - allowed.left());
  }

  const StateSpace& space_;
  Uniformised chain_;
  std::vector<PoissonCounts> gaps_;
  std::optional<GammaPassage> gamma_;
  Spread<lanes> batch_;
  std::size_t batch_first_ = 0;
};

/// With a gap of few phases the whole system is a small Markov chain, however fast the orbit retries.
Shares finite_shares(const System& system, const StateSpace& space, Effort& effort) {
  constexpr std::size_t most_gap_phases = 10;  // each multiplies the states; beyond this, ArrivalChain is used
  const auto* renewal = std::get_if<Renewal>(&system.arrivals);
  const auto gap = renewal != nullptr ? phases_of(renewal->gap) : std::nullopt;
  Shares shares;
  if (gap && gap->size() <= most_gap_phases) {
    const std::vector<double> whole = steady_state(with_gap_phases(space, *gap, effort), effort);
    std::vector<double> arriving(gap->size());
    for (std::size_t phase = 0; phase < gap->size(); ++phase) {
      arriving[phase] = gap->is_last(phase) ? gap->rates[phase] : 0;
    }
    shares = {without_gap_phases(whole, arriving), without_gap_phases(whole, std::vector<double>(gap->size(), 1))};
  } else {
    shares = ArrivalChain(system.arrivals, space, space.between).solve(space.states.size(), effort);
  }
  normalise(shares.at_arrival);
  normalise(shares.over_time);
  return shares;
}

void set_departures_unserved(Solution& solution, const System& system, double blocked) {
  const double arrivals = arrival_rate(system.arrivals);
  const Retrial retrial = system.retrial.value_or(Retrial{Exponential{}, 0, 0});
  if (system.retrial) {
    const double retrying = expectation(solution.distributions.station_by_orbit.back(), [](double n) { return n; });
    blocked += retrying / mean(retrial.delay) / arrivals;
  }
  solution.loss_probability = blocked * (1 - retrial.probability);
  if (!system.patience) return;
  solution.abandon_probability =
      solution.mean_in_queue / mean(*system.patience) * (1 - retrial.after_abandon) / arrivals;
}

/// All but the distribution of the wait.
Solution solution_but_waits(const System& system, const std::vector<Headcount>& states, const Shares& shares) {
  Solution solution = summarise(system, states, shares.over_time);
  std::vector<double>& found = solution.distributions.at_arrival;
  found.resize(solution.distributions.in_system.size());
  double blocked = 0;
  double queued = 0;
  const Count places = capacity(system);
  for (std::size_t state = 0; state < states.size(); ++state) {
    const auto [station, orbit] = states[state];
    found[station + orbit] += shares.at_arrival[state];
    if (station >= system.servers) (station == places ? blocked : queued) += shares.at_arrival[state];
  }
  set_departures_unserved(solution, system, blocked);

  const double arrivals = arrival_rate(system.arrivals);
  const double served = 1 - solution.loss_probability - solution.abandon_probability;
  if (!can_abandon(system) && !(system.retrial && can_lose(system))) {
    // Nobody waits and then leaves, so Little's law holds for the served.
    solution.mean_wait = (solution.mean_in_queue + solution.mean_in_orbit) / (arrivals * served);
    solution.wait_probability = (queued + (system.retrial ? blocked : 0)) / served;
  } else {
    solution.wait_probability = std::max(0.0, 1 - (1 - queued - blocked) / served);
  }

  // Terms below 1e-20 were dropped, so a much smaller share of empty systems than this would have few digits.
  const bool empties = found[0] > 1e-10;
  const double occupied = tail_sums(solution.distributions.in_system)[1];
  solution.mean_busy_period = empties ? occupied / (arrivals * found[0]) : infinity;
  solution.mean_idle_period = empties ? shares.over_time[0] / (arrivals * found[0]) : infinity;
  return solution;
}

/// Those ahead of a waiting customer move as the station would with no more arrivals.
Stages stages_in(const System& system, const StateSpace& space, const std::vector<double>& found, Effort& effort) {
  WaitingChain chain(space.states.size());
  const auto must_wait = [&](std::size_t state) { return space.states[state].station >= system.servers; };
  for (std::size_t state = 0; state < space.states.size(); ++state) {
    if (space.states[state].station == capacity(system)) continue;
    if (!must_wait(state)) {
      chain.enter_service(found[state]);
      continue;
    }
    chain.enter(state, found[state]);
    if (system.patience) chain.abandon(state, 1 / mean(*system.patience));
    for (const auto& [to, rate] : space.between.from(state)) {
      must_wait(to) ? chain.move(state, to, rate) : chain.serve(state, rate);
    }
  }
  return chain.stages(effort);
}

Solution solve_with_cut(const System& system, Wanted wanted, Effort& effort) {
  Cut cut(system, 0);
  cut.anticipate_steady_state(system);
  while (true) {
    const StateSpace space = state_space(system, cut.bounds(), effort);
    const Shares shares = finite_shares(system, space, effort);
    if (cut.raise(space.states, shares.at_arrival) || cut.raise(space.states, shares.over_time)) continue;
    Solution solution = solution_but_waits(system, space.states, shares);
    if (system.retrial || !wanted.waits) return solution;
    effort.attempt([&](Effort& part) {
      set_waits(solution, system,
                phase_patterns(system, 1) == 1 ? stages_behind(system, solution.distributions.at_arrival)
                                               : stages_in(system, space, shares.at_arrival, part),
                part);
    });
    return solution;
  }
}

/// Unlimited room, and everyone waits: only the levels up to c are solved as a chain.
Solution solve_geometric(const System& system, const Distribution& gap, Wanted wanted, Effort& effort) {
  const StateSpace space = state_space(system, {system.servers, 0}, effort);
  const RateMatrix tail(space, phases_of(std::get<Distribution>(system.service)).value(), gap, effort);
  Shares shares = ArrivalChain(system.arrivals, space, tail.folded(space.between)).solve(tail.first(), effort);

  std::vector<double> left(space.states.size());  // by an arrival
  for (std::size_t state = 0; state < tail.first(); ++state) {
    for (const auto& [to, share] : space.arrival.from(state)) left[to] += shares.at_arrival[state] * share;
  }
  std::vector<double> found = tail.found(left, effort);
  std::vector<double> stays = tail.stays(left, effort);
  const std::size_t levels = std::max({found.size(), stays.size(), std::size_t{1}});
  found.resize(levels);
  stays.resize(levels);
  std::vector<Headcount> states = space.states;
  states.resize(tail.first());
  shares.at_arrival.resize(tail.first());
  shares.over_time.resize(tail.first());
  const double at_once = sum_of(shares.at_arrival);
  for (std::size_t level = 0; level < levels; ++level) {
    states.push_back({system.servers + static_cast<Count>(level), 0});
    shares.at_arrival.push_back(found[level]);
    shares.over_time.push_back(stays[level]);
  }
  normalise(shares.at_arrival);
  normalise(shares.over_time);

  Solution solution = solution_but_waits(system, states, shares);
  if (!wanted.waits) return solution;
  effort.attempt([&](Effort& part) {
    Stages stages{tail.clock_rate(), 0, {at_once}};
    const std::vector<double> waiting = tail.waiting(left, part);
    for (std::size_t k = 0; k < waiting.size(); ++k) {
      stages.weights.push_back(waiting[k] - (k + 1 < waiting.size() ? waiting[k + 1] : 0));
    }
    set_waits(solution, system, stages, part);
  });
  return solution;
}

}  // namespace

Solution solve_general_arrivals(const System& system, Wanted wanted, Effort& effort) {
  const auto* renewal = std::get_if<Renewal>(&system.arrivals);
  // Servers that lie far beyond the load are never all busy, and are cheaper to cut off.
  const bool is_geometric = renewal != nullptr && system.waiting_room == unlimited && !system.patience &&
                            system.servers <= 2 * Cut(system, 0).bounds().station;
  return is_geometric ? solve_geometric(system, renewal->gap, wanted, effort) : solve_with_cut(system, wanted, effort);
}

}  // namespace nstar::core::exact
