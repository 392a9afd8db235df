#include "simulate/lanes/engine.hpp"

#include <algorithm>

#include "model/load.hpp"
#include "simulate/lanes/kernel.hpp"

namespace nstar::core {
namespace {

/// A minimum of servers is supported only if it is 0.
constexpr Features lane_features = [] {
  using enum Feature;
  return Features{markov_arrivals, gap_sequence, service_by_state, policy, poll, setup, idle_timeout, min_servers} |
         Features{threshold, bilevel, periodic_trigger, work_trigger, oldest_wait_trigger};
}();
/// A step costs time in proportion to the servers; past this many, the event engine is faster.
constexpr Count most_lane_servers = 256;
/// Bounds the memory of the tape in view.
constexpr Count longest_look_ahead = 20'000;

/// The chance, to the next power of two, that a draw is positive and yet lost in a clock of this resolution.
double chance_of_tiny(const std::vector<Sampler>& samplers, const std::vector<Distribution>& distributions,
                      double resolution) {
  constexpr int most_halvings = 20;  // a chance below about 1e-6 is taken as 0
  double chance = 0;
  for (std::size_t i = 0; i < samplers.size(); ++i) {
    if (has_atoms(distributions[i])) continue;
    for (int halvings = 1; halvings < most_halvings; ++halvings) {
      if (samplers[i](~std::uint64_t{0} >> halvings) < resolution)
        chance = std::max(chance, std::ldexp(2.0, -halvings));
    }
  }
  return chance;
}

/// A gate is a difference of two arrival times on a clock that never restarts, so it cannot tell whether a tiny gap or
/// a tiny service is the shorter. The lanes are used only if a customer seldom has both.
bool tiny_races_are_rare(const Prepared& prepared) {
  constexpr double tiny_share_of_gap = 1e-10;  // about the rounding error of a clock that has run for 1e6 gaps
  constexpr double seldom = 1e-5;              // a lower chance would send more systems to the slower engine
  const double resolution = tiny_share_of_gap / arrival_rate(prepared.system.arrivals);
  return chance_of_tiny(prepared.recipe.gaps, gap_distributions(prepared.system), resolution) *
             chance_of_tiny(prepared.recipe.services, service_distributions(prepared.system), resolution) <
         seldom;
}

bool is_tieless(const Prepared& prepared) {
  const Instants& instants = prepared.instants;
  return prepared.rule.idle_timeout.length == 0 && instants.lead(Event::service_end) == 0 &&
         instants.arrivals_are_distinct && tiny_races_are_rare(prepared);
}

class LaneRun {
 public:
  LaneRun(const LaneCandidate& candidate, const LaneTape& tape, std::span<const Replication, lane_count> replications)
      : candidate_(candidate),
        prepared_(*candidate.prepared),
        window_(replications[0].window),
        is_tieless_(is_tieless(prepared_)) {
    state_.free_at.resize(static_cast<std::size_t>(prepared_.system.servers));
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      // As if the servers had switched off at time 0.
      for (LaneValues& free_at : state_.free_at)
        free_at[lane] = -std::max(tape.first_gap(lane), Instants::least_wait) - prepared_.rule.idle_timeout.length;
      const Count begin = replications[lane].window.warm_up;
      state_.trigger_arrival[lane] = -1;
      // No cycle starts before this customer has come.
      state_.last_before_switch[lane] = window_.held_on > 0 ? static_cast<double>(window_.held_on) : -1;
      state_.window_begin[lane] = static_cast<double>(begin);
      state_.window_end[lane] = static_cast<double>(begin + window_.length);
      last_end_ = std::max(last_end_, begin + window_.length);
    }
  }

  [[nodiscard]] bool is_done() const { return is_done_; }

  void run_block(LaneBlock& block, const Recording& recording) {
    const bool gives_up = block.first_customer >= last_end_ + window_.longest_overrun;
    block.prepared = &prepared_;
    block.whole_cycles = window_.whole_cycles && !gives_up;
    block.late_after = prepared_.instants.late_after(std::min(recording.within, recording.attempt_within));
    block.detailed = candidate_.detailed;
    // The tieless recursion cannot hold the servers on.
    block.is_tieless = is_tieless_ && (window_.held_on == 0 || block.first_customer > window_.held_on);
    if (window_.whole_cycles && gives_up) outcomes_[0].ending = Ending::cycle_cut_short;
    run_lane_block(block, state_);
    if (recording.waits || recording.sojourns) bin_waits(block, recording);
    if (candidate_.watcher != nullptr) report_waits(block);
    is_done_ = block.first_customer + static_cast<Count>(LaneTape::block_rows) > last_end_ &&
               std::ranges::max(state_.measuring) == 0;
  }

  std::array<Outcome, lane_count> finish() {
    for (std::size_t lane = 0; lane < lane_count; ++lane) write_sums(lane, outcomes_[lane].whole);
    return std::move(outcomes_);
  }

 private:
  void bin_waits(const LaneBlock& block, const Recording& recording) {
    for (std::size_t row = 0; row < LaneTape::block_rows; ++row) {
      for (std::size_t lane = 0; lane < lane_count; ++lane) {
        const double wait = block.waits[row][lane];
        if (wait < 0) continue;
        if (recording.waits) outcomes_[lane].whole.waits.add(wait);
        if (recording.sojourns) outcomes_[lane].whole.sojourns.add(wait + block.rows[row].service[lane]);
      }
    }
  }

  void report_waits(const LaneBlock& block) const {
    for (std::size_t row = 0; row < LaneTape::block_rows; ++row) {
      const double wait = block.waits[row][0];
      if (wait >= 0) candidate_.watcher->starts_service(block.first_customer + static_cast<Count>(row), wait);
    }
  }

  // Areas follow from the customers' own times, as in Little's law.
  void write_sums(std::size_t lane, Tally& tally) const {
    const auto sum = [&](LaneState::Total total) { return state_.sums[total][lane]; };
    tally[Sum::time] = sum(LaneState::time);
    tally[Sum::arrivals] = tally[Sum::served] = sum(LaneState::customers);
    tally[Sum::wait] = tally[Sum::queue_area] = sum(LaneState::wait);
    tally[Sum::busy_area] = sum(LaneState::service);
    tally[Sum::sojourn] = tally[Sum::present_area] = sum(LaneState::wait) + sum(LaneState::service);
    tally[Sum::startups] = prepared_.switches ? sum(LaneState::startups) : 0;
    tally[Sum::busy_periods] = sum(LaneState::empties);
    if (!candidate_.detailed) return;
    tally[Sum::wait_squared] = sum(LaneState::wait_squared);
    tally[Sum::waited] = sum(LaneState::waited);
    tally[Sum::late] = tally[Sum::late_attempts] = sum(LaneState::late);
    const double on_time = sum(LaneState::time) - (prepared_.switches ? sum(LaneState::off_time) : 0);
    tally[Sum::not_off_area] = on_time * static_cast<double>(prepared_.system.servers);
    tally[Sum::busy_period_time] = sum(LaneState::time) - sum(LaneState::idle_time);
  }

  LaneCandidate candidate_;
  const Prepared& prepared_;
  Window window_;
  bool is_tieless_;
  Count last_end_ = 0;
  LaneState state_;
  std::array<Outcome, lane_count> outcomes_;
  bool is_done_ = false;
};

}  // namespace

bool lanes_can_run(const Prepared& prepared) {
  const System& system = prepared.system;
  const SwitchRule& rule = prepared.rule;
  if (!prepared.features.is_within(lane_features) || rule.min_servers > 0 || system.servers > most_lane_servers)
    return false;
  const bool sees_far_enough = rule.count
                                   ? rule.count->n2 <= longest_look_ahead
                                   : !rule.triggers.d || *rule.triggers.d < mean_service(system) * longest_look_ahead;
  const bool has_gates = rule.count && rule.count->n2 > 1;
  return sees_far_enough && (!has_gates || tiny_races_are_rare(prepared));
}

bool lanes_can_record(const Recording& recording) {
  const bool has_one_within =
      recording.within == recording.attempt_within || std::max(recording.within, recording.attempt_within) == infinity;
  return has_one_within && !recording.shapes && !recording.transient;
}

std::vector<std::array<Outcome, lane_count>> run_lanes(std::span<const LaneCandidate> candidates,
                                                       const Recording& recording,
                                                       std::span<const Replication, lane_count> replications) {
  expects(!candidates.empty(), "a candidate");
  bool needs_coins = false;
  std::size_t rows_ahead = 0;
  double work_ahead = -1;
  for (const LaneCandidate& candidate : candidates) {
    expects(candidate.prepared->features.is_within(lane_features), "systems that the lanes can run");
    const SwitchRule& rule = candidate.prepared->rule;
    needs_coins = needs_coins || candidate.prepared->needs_coins;
    if (rule.count) rows_ahead = std::max(rows_ahead, static_cast<std::size_t>(rule.count->n2 - 1));
    // A little more than the limit, so that sums in another order cannot fall short of it.
    if (rule.triggers.d && !rule.count) {
      work_ahead = std::max(work_ahead, 1.001 * *rule.triggers.d + 2 * candidate.prepared->instants.width);
    }
  }
  LaneTape tape(candidates.front().prepared->recipe, replications, needs_coins);
  std::vector<LaneRun> runs;
  runs.reserve(candidates.size());
  for (const LaneCandidate& candidate : candidates) runs.emplace_back(candidate, tape, replications);

  LaneBlock block;
  for (std::size_t lane = 0; lane < lane_count; ++lane)
    block.setup_keys[lane] = replications[lane].key.child(Source::setup);
  while (!std::ranges::all_of(runs, &LaneRun::is_done)) {
    tape.look_ahead(rows_ahead, work_ahead);
    block.rows = tape.rows();
    block.sums = &tape.block_sums();
    for (LaneRun& run : runs) {
      if (!run.is_done()) run.run_block(block, recording);
    }
    tape.next_block();
    block.first_customer += LaneTape::block_rows;
  }
  std::vector<std::array<Outcome, lane_count>> outcomes;
  outcomes.reserve(runs.size());
  for (LaneRun& run : runs) outcomes.push_back(run.finish());
  return outcomes;
}

}  // namespace nstar::core
