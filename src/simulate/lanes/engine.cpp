#include "simulate/lanes/engine.hpp"

#include <algorithm>
#include <deque>

#include "model/load.hpp"
#include "simulate/fast_engines.hpp"
#include "simulate/lanes/controls.hpp"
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

bool is_tieless(const Prepared& prepared) {
  return prepared.rule.idle_timeout.length == 0 && times_never_tie(prepared);
}

class LaneRun {
 public:
  /// `controls` is null for a system that has none.
  LaneRun(const LaneCandidate& candidate, const LaneTape& tape, const LaneControls* controls,
          std::span<const Replication, lane_count> replications)
      : candidate_(candidate),
        controls_(controls),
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
    block.late_after = prepared_.instants.late_after(recording.only_within());
    block.detailed = candidate_.detailed;
    // The tieless recursion cannot hold the servers on.
    block.is_tieless = is_tieless_ && (window_.held_on == 0 || block.first_customer > window_.held_on);
    if (window_.whole_cycles && gives_up) outcomes_[0].ending = Ending::cycle_cut_short;
    run_lane_block(block, state_);
    if (controls_ != nullptr) add_controls(block);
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
  void add_controls(const LaneBlock& block) {
    if (std::ranges::min(state_.measured_in_block) == LaneTape::block_rows) return controls_->add_to(control_sums_);
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      const auto count = static_cast<Count>(state_.measured_in_block[lane]);
      const Count first_row = static_cast<Count>(state_.last_measured[lane]) + 1 - count - block.first_customer;
      if (count > 0)
        controls_->add_to(control_sums_, lane, static_cast<std::size_t>(first_row), static_cast<std::size_t>(count));
    }
  }

  void bin_waits(const LaneBlock& block, const Recording& recording) {
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      if (state_.measured_in_block[lane] == 0) continue;
      Tally& tally = outcomes_[lane].whole;
      if (recording.waits) tally.waits.add_each(&block.waits[0][lane], LaneTape::block_rows, lane_count);
      for (std::size_t row = 0; recording.sojourns && row < LaneTape::block_rows; ++row) {
        if (const double wait = block.waits[row][lane]; wait >= 0)
          tally.sojourns.add(wait + block.rows[row].service[lane]);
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
    for (std::size_t k = 0; k < control_count; ++k) tally.controls[k] = control_sums_[k][lane];
    if (!candidate_.detailed) return;
    tally[Sum::wait_squared] = sum(LaneState::wait_squared);
    tally[Sum::waited] = sum(LaneState::waited);
    tally[Sum::late] = tally[Sum::late_attempts] = sum(LaneState::late);
    const double on_time = sum(LaneState::time) - (prepared_.switches ? sum(LaneState::off_time) : 0);
    tally[Sum::not_off_area] = on_time * static_cast<double>(prepared_.system.servers);
    tally[Sum::busy_period_time] = sum(LaneState::time) - sum(LaneState::idle_time);
  }

  LaneCandidate candidate_;
  const LaneControls* controls_;
  LaneControls::Sums control_sums_{};
  const Prepared& prepared_;
  Window window_;
  bool is_tieless_;
  Count last_end_ = 0;
  LaneState state_;
  std::array<Outcome, lane_count> outcomes_;
  bool is_done_ = false;
};

/// Those for this system, which join the list unless it has them. Null if the system has none.
const LaneControls* shared_controls(std::deque<LaneControls>& known, const Prepared& prepared) {
  const auto* recipe = std::get_if<SteadyControls>(&prepared.controls);
  if (recipe == nullptr) return nullptr;
  const auto found = std::ranges::find(known, *recipe, &LaneControls::recipe);
  return found != known.end() ? &*found : &known.emplace_back(*recipe);
}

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
  std::deque<LaneControls> controls;
  for (const LaneCandidate& candidate : candidates)
    runs.emplace_back(candidate, tape, shared_controls(controls, *candidate.prepared), replications);

  LaneBlock block;
  for (std::size_t lane = 0; lane < lane_count; ++lane)
    block.setup_keys[lane] = replications[lane].key.child(Source::setup);
  while (!std::ranges::all_of(runs, &LaneRun::is_done)) {
    tape.look_ahead(rows_ahead, work_ahead);
    block.rows = tape.rows();
    block.sums = &tape.block_sums();
    for (LaneControls& shared : controls) shared.read(block.rows);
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
