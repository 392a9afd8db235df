#include "exact/state_space.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "model/load.hpp"

namespace nstar::core::exact {
namespace {

Phases service_phases(const System& system) { return phases_of(std::get<Distribution>(system.service)).value(); }

/// Numbers the ways to share busy servers among phases. A pattern leaves out phase 0, which has the rest, so those of
/// fewer servers come first and keep their numbers.
class Patterns {
 public:
  Patterns(std::size_t phases, Count most_busy) : list_{blank(phases, 0)} {
    std::map<std::vector<Count>, std::size_t> numbers;
    for (std::size_t from = 0; from < list_.size() && list_[from].listed < most_busy; ++from) {
      for (std::size_t phase = 1; phase < phases; ++phase) {
        std::vector<Count> counts = list_[from].counts;
        ++counts[phase];
        const auto [place, is_new] = numbers.emplace(counts, list_.size());
        if (is_new) {
          list_.push_back(blank(phases, place->second));
          list_.back().counts = counts;
          list_.back().listed = list_[from].listed + 1;
        }
        list_[from].with[phase] = place->second;
        list_[place->second].without[phase] = from;
      }
    }
  }

  [[nodiscard]] std::size_t count(Count busy) const {
    const auto fits = [&](const Pattern& pattern) { return pattern.listed <= busy; };
    return static_cast<std::size_t>(std::ranges::partition_point(list_, fits) - list_.begin());
  }
  [[nodiscard]] Count in_phase(std::size_t pattern, std::size_t phase, Count busy) const {
    return phase == 0 ? busy - list_[pattern].listed : list_[pattern].counts[phase];
  }
  [[nodiscard]] std::size_t with(std::size_t pattern, std::size_t phase) const { return list_[pattern].with[phase]; }
  [[nodiscard]] std::size_t without(std::size_t pattern, std::size_t phase) const {
    return list_[pattern].without[phase];
  }

 private:
  struct Pattern {
    Count listed;
    std::vector<Count> counts;
    std::vector<std::size_t> with;
    std::vector<std::size_t> without;
  };
  static Pattern blank(std::size_t phases, std::size_t number) {
    return {0, std::vector<Count>(phases), std::vector(phases, number), std::vector(phases, number)};
  }
  std::vector<Pattern> list_;
};

class SpaceBuilder {
 public:
  SpaceBuilder(const System& system, Headcount bounds)
      : service_(service_phases(system)),
        servers_(system.servers),
        bounds_(bounds),
        impatience_(system.patience ? 1 / mean(*system.patience) : 0),
        retrial_(system.retrial.value_or(Retrial{Exponential{}, 0, 0})),
        retry_(1 / mean(retrial_.delay)),
        patterns_(service_.size(), std::min(servers_, bounds.station)),
        firsts_((bounds.station + 1) * (bounds.orbit + 1)) {}

  StateSpace build() {
    StateSpace space;
    for (Count present = 0; present <= bounds_.station + bounds_.orbit; ++present) {
      for (Count station = std::max<Count>(0, present - bounds_.orbit); station <= std::min(present, bounds_.station);
           ++station) {
        const Headcount at{station, present - station};
        firsts_[slot(at)] = space.states.size();
        space.states.insert(space.states.end(), patterns_.count(std::min(station, servers_)), at);
      }
    }
    for (std::size_t state = 0; state < space.states.size(); ++state) {
      const Headcount at = space.states[state];
      const std::size_t pattern = state - firsts_[slot(at)];
      add_service(space.between, at, pattern);
      add_waiting(space.between, at, pattern);
      add_attempt(space.arrival, at, pattern, 1);
      space.between.end_state();
      space.arrival.end_state();
    }
    return space;
  }

 private:
  [[nodiscard]] Count slot(Headcount at) const { return at.orbit * (bounds_.station + 1) + at.station; }

  void add(Moves& moves, Headcount to, std::size_t pattern, double weight) const {
    moves.add(firsts_[slot({to.station, std::min(to.orbit, bounds_.orbit)})] + pattern, weight);
  }

  void add_start(Moves& moves, Headcount to, std::size_t pattern, double weight) const {
    for (std::size_t phase = 0; phase < (service_.in_series ? 1 : service_.size()); ++phase) {
      add(moves, to, patterns_.with(pattern, phase), weight * service_.start[phase]);
    }
  }

  void add_service(Moves& moves, Headcount at, std::size_t pattern) const {
    for (std::size_t phase = 0; phase < service_.size(); ++phase) {
      const Count working = patterns_.in_phase(pattern, phase, std::min(at.station, servers_));
      if (working == 0) continue;
      const double rate = static_cast<double>(working) * service_.rates[phase];
      const std::size_t others = patterns_.without(pattern, phase);
      if (!service_.is_last(phase)) {
        add(moves, at, patterns_.with(others, phase + 1), rate);
      } else if (at.station > servers_) {
        add_start(moves, {at.station - 1, at.orbit}, others, rate);
      } else {
        add(moves, {at.station - 1, at.orbit}, others, rate);
      }
    }
  }

  /// Abandonments and retries.
  void add_waiting(Moves& moves, Headcount at, std::size_t pattern) const {
    if (at.station > servers_) {
      const double rate = static_cast<double>(at.station - servers_) * impatience_;
      add(moves, {at.station - 1, at.orbit + 1}, pattern, rate * retrial_.after_abandon);
      add(moves, {at.station - 1, at.orbit}, pattern, rate * (1 - retrial_.after_abandon));
    }
    if (at.orbit == 0) return;
    const double rate = static_cast<double>(at.orbit) * retry_;
    if (at.station < bounds_.station) {
      add_attempt(moves, {at.station, at.orbit - 1}, pattern, rate);
    } else {
      add(moves, {at.station, at.orbit - 1}, pattern, rate * (1 - retrial_.probability));
    }
  }

  void add_attempt(Moves& moves, Headcount at, std::size_t pattern, double weight) const {
    if (at.station == bounds_.station) {
      add(moves, {at.station, at.orbit + 1}, pattern, weight * retrial_.probability);
      add(moves, at, pattern, weight * (1 - retrial_.probability));
    } else if (at.station < servers_) {
      add_start(moves, {at.station + 1, at.orbit}, pattern, weight);
    } else {
      add(moves, {at.station + 1, at.orbit}, pattern, weight);
    }
  }

  Phases service_;
  Count servers_;
  Headcount bounds_;
  double impatience_;
  Retrial retrial_;
  double retry_;
  Patterns patterns_;
  std::vector<std::size_t> firsts_;
};

}  // namespace

double phase_patterns(const System& system, Count busy) {
  const std::size_t phases = service_phases(system).size();
  double ways = 1;
  for (std::size_t k = 1; k < phases; ++k) ways *= 1 + static_cast<double>(busy) / static_cast<double>(k);
  return ways;
}

StateSpace state_space(const System& system, Headcount bounds, Effort& effort) {
  const Count busy = std::min(system.servers, bounds.station);
  const auto phases = static_cast<double>(service_phases(system).size());
  const double patterns = phase_patterns(system, busy);
  const double states = patterns *
                        (1 + static_cast<double>(busy) / phases + static_cast<double>(bounds.station - busy)) *
                        static_cast<double>(bounds.orbit + 1);
  require_at_most(states * phases, most_states / 2);
  effort.spend(200 * states * phases + 50 * patterns * phases * phases);
  return SpaceBuilder(system, bounds).build();
}

Moves with_gap_phases(const StateSpace& space, const Phases& gap, Effort& effort) {
  const std::size_t phases = gap.size();
  const std::size_t restarts = gap.in_series ? 1 : phases;
  const auto count = static_cast<double>((space.between.count() + space.arrival.count() * restarts) * phases);
  require_at_most(count, 3 * most_states);
  effort.spend(20 * count);
  Moves moves;
  for (std::size_t state = 0; state < space.states.size(); ++state) {
    for (std::size_t phase = 0; phase < phases; ++phase) {
      for (const auto& [to, rate] : space.between.from(state)) moves.add(to * phases + phase, rate);
      if (!gap.is_last(phase)) moves.add(state * phases + phase + 1, gap.rates[phase]);
      for (std::size_t next = 0; next < restarts && gap.is_last(phase); ++next) {
        for (const auto& [to, share] : space.arrival.from(state)) {
          moves.add(to * phases + next, gap.rates[phase] * share * gap.start[next]);
        }
      }
      moves.end_state();
    }
  }
  return moves;
}

std::vector<double> without_gap_phases(const std::vector<double>& weights, const std::vector<double>& factors) {
  std::vector<double> result(weights.size() / factors.size());
  for (std::size_t i = 0; i < weights.size(); ++i) {
    result[i / factors.size()] += weights[i] * factors[i % factors.size()];
  }
  return result;
}

Cut::Cut(const System& system, Count initial) : has_orbit_(system.retrial.has_value()), capacity_(capacity(system)) {
  const auto busy = static_cast<Count>(std::min({offered_load(system), mean_servers(system), 2 * most_states}));
  base_ = has_orbit_ ? 0 : std::max(initial, busy);
  // Eight standard deviations of a Poisson count, and a dozen more for a small one. raise() mends a cut that is too
  // low.
  cut_ = base_ + 12 + static_cast<Count>(8 * std::sqrt(has_orbit_ ? 0 : busy));
  // A small station is solved whole, so that even a tiny loss has its digits.
  if (!has_orbit_ && capacity_ <= cut_ + 200) cut_ = capacity_;
}

Headcount Cut::bounds() const { return has_orbit_ ? Headcount{capacity_, cut_} : Headcount{cut_, 0}; }

// In heavy traffic the number present is exponential, with the mean (ca^2 + cs^2) / 2 (1 - load).
void Cut::anticipate_steady_state(const System& system) {
  if (!has_orbit_ || can_lose(system) || can_abandon(system) || load(system) < 0.95) return;
  double variability = squared_cv(std::get<Distribution>(system.service));
  for (const Distribution& gap : gap_distributions(system)) variability += squared_cv(gap);
  cut_ = std::max(cut_, static_cast<Count>(std::min(10 * variability / (1 - load(system)), most_states)));
}

bool Cut::raise(const std::vector<Headcount>& states, const std::vector<double>& weights) {
  constexpr double tolerance = 1e-12;
  if (!has_orbit_ && cut_ == capacity_) return false;
  std::vector<double> by_count(cut_ + 1);
  for (std::size_t state = 0; state < states.size(); ++state) {
    by_count[has_orbit_ ? states[state].orbit : states[state].station] += weights[state];
  }
  if (by_count[cut_] <= tolerance) return false;
  // Aim where the decay below the cut would reach the tolerance.
  const Count quarter = (cut_ - base_) / 4;
  const double decay = std::log(by_count[cut_ - 2 * quarter] / by_count[cut_ - quarter]);
  const double quarters = decay > 0 ? std::clamp(1.1 * std::log(by_count[cut_] / tolerance) / decay, 1.0, 16.0) : 8;
  cut_ += static_cast<Count>(quarters * static_cast<double>(quarter));
  if (!has_orbit_) cut_ = std::min(cut_, capacity_);
  return true;
}

Solution summarise(const System& system, const std::vector<Headcount>& states, const std::vector<double>& shares) {
  const Headcount bounds = states.back();
  const Count places = capacity(system);
  Solution solution;
  solution.mean_busy = solution.mean_in_queue = 0;
  std::vector<double> present(bounds.station + bounds.orbit + 1);
  auto& joint = solution.distributions.station_by_orbit;
  if (system.retrial) joint.assign(bounds.station + 1, std::vector<double>(bounds.orbit + 1));
  for (std::size_t state = 0; state < states.size(); ++state) {
    const auto [station, orbit] = states[state];
    const double share = shares[state];
    present[station + orbit] += share;
    solution.mean_busy += share * static_cast<double>(std::min(station, system.servers));
    solution.mean_in_queue += share * static_cast<double>(std::max<Count>(station - system.servers, 0));
    solution.mean_in_orbit += share * static_cast<double>(orbit);
    if (station == places) solution.full_fraction += share;
    if (system.retrial) joint[station][orbit] += share;
  }
  set_in_system(solution, std::move(present));
  return solution;
}

}  // namespace nstar::core::exact
