#include "simulate/pools/engine.hpp"

#include <algorithm>
#include <numeric>

#include "model/periods.hpp"
#include "simulate/fast_engines.hpp"
#include "simulate/pools/run.hpp"

namespace nstar::core {
namespace {

constexpr Features pool_features = [] {
  using enum Feature;
  return Features{markov_arrivals, gap_sequence, logged_arrivals, profile, service_by_state, service_by_interval} |
         Features{logged_service, policy, threshold, poll, setup, idle_timeout, min_servers, per_server};
}();
/// A step costs time in proportion to the servers that are on; past this many, the event engine is faster.
constexpr double most_servers_in_use = 100;
constexpr Count most_pool_servers = 10'000;
/// A shorter run is not worth the lanes' set-up.
constexpr double fewest_customers_in_run = 256;

/// For the stretches of a log. A longer warm-up joins more surely, and this one adds a sixteenth to the work.
constexpr std::size_t rows_per_warm_up_row = 128;
constexpr std::size_t shortest_warm_up = 1024;

using PoolOutcomes = std::vector<std::array<Outcome, lane_count>>;

/// Adds to the outcomes. Returns whether the windows of each candidate join.
std::vector<bool> run_stretches(std::span<const Prepared* const> candidates, const Recording& recording, PoolTape tape,
                                std::span<const PoolStretch, lane_count> stretches, PoolOutcomes& outcomes) {
  std::vector<PoolRun> runs;
  runs.reserve(candidates.size());
  for (const Prepared* candidate : candidates)
    runs.emplace_back(*candidate, recording, stretches, outcomes[runs.size()]);
  PoolStarts started;
  for (Count oldest = 0; oldest < unlimited;) {
    const LaneValues shifts = tape.next_block(std::exchange(oldest, unlimited));
    for (PoolRun& run : runs) {
      if (!run.is_done()) run.run_block(tape, shifts, started);
      oldest = std::min(oldest, run.oldest_row());
    }
  }
  std::vector<bool> join(runs.size());
  for (std::size_t i = 0; i < runs.size(); ++i) join[i] = runs[i].do_windows_join();
  return join;
}

/// In short sums, so that the rounding errors stay far below an instant.
long double sum_of_gaps(std::span<const double> gaps) {
  constexpr std::size_t at_once = 32;
  long double total = 0;
  for (; gaps.size() > at_once; gaps = gaps.subspan(at_once)) total += std::reduce(gaps.data(), gaps.data() + at_once);
  return std::accumulate(gaps.begin(), gaps.end(), total);
}

}  // namespace

bool pools_can_run(const Prepared& prepared, const Recording& recording) {
  const System& system = prepared.system;
  const Features& features = prepared.features;
  if (!features.is_within(pool_features) || !features.has(Feature::per_server) || !prepared.switches) return false;
  const bool has_slices = periods_of(system) != nullptr || (recording.by_interval && features.has(Feature::profile));
  const bool is_short = is_finite_run(system) && customers_in_pass(system) < fewest_customers_in_run;
  const double in_use = std::max(offered_load(system), static_cast<double>(prepared.rule.min_servers));
  return !has_slices && !is_short && prepared.setup.is_constant() && system.servers <= most_pool_servers &&
         in_use <= most_servers_in_use && tiny_races_are_rare(prepared);
}

PoolOutcomes run_pools(std::span<const Prepared* const> candidates, const Recording& recording,
                       std::span<const Replication, lane_count> replications) {
  expects(!candidates.empty(), "a candidate");
  const Prepared& first = *candidates.front();
  const bool is_finite = is_finite_run(first.system);
  const auto* trace = std::get_if<Trace>(&first.system.arrivals);
  const bool is_steady = trace == nullptr && !first.features.has(Feature::profile);
  PoolOutcomes outcomes(candidates.size());
  for (Count run = 0; run < (is_finite ? replications[0].window.length : 1); ++run) {
    std::vector<Tape> tapes;
    std::array<PoolStretch, lane_count> stretches;
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      const StreamKey key = replications[lane].key;
      const Window& window = replications[lane].window;
      tapes.emplace_back(first.recipe, is_finite ? key.child(run) : key, is_steady ? window.warm_up : 0, false);
      stretches[lane] = {is_finite ? Window{.length = trace != nullptr ? std::ssize(*trace->gaps) : 0} : window, 0,
                         is_finite};
    }
    run_stretches(candidates, recording, PoolTape(std::move(tapes)), stretches, outcomes);
  }
  return outcomes;
}

std::vector<std::optional<Outcome>> replay_in_pools(std::span<const Prepared* const> candidates,
                                                    const Recording& recording) {
  expects(!candidates.empty(), "a candidate");
  const Prepared& first = *candidates.front();
  const auto& trace = std::get<Trace>(first.system.arrivals);
  const std::span<const double> gaps(*trace.gaps);
  const auto cut = [&](std::size_t lane) { return lane * gaps.size() / lane_count; };
  const std::size_t warm_up = std::min(cut(1), std::max(gaps.size() / rows_per_warm_up_row, shortest_warm_up));
  std::vector<Tape> tapes;
  std::array<PoolStretch, lane_count> stretches;
  long double start = gaps.front();
  for (std::size_t lane = 0, row = 0; lane < lane_count; ++lane) {
    const std::size_t first_row = lane > 0 ? cut(lane) - warm_up : 0;
    start += sum_of_gaps(gaps.subspan(row + 1, first_row - row));
    row = first_row;
    tapes.emplace_back(first.recipe, StreamKey(), 0, false);
    if (row > 0) tapes.back().skip_to(row);
    stretches[lane] = {
        {.warm_up = static_cast<Count>(cut(lane) - row), .length = static_cast<Count>(cut(lane + 1) - cut(lane))},
        row > 0 ? static_cast<double>(trace.scale * start) : 0,
        lane + 1 == lane_count};
  }
  PoolOutcomes outcomes(candidates.size());
  const std::vector<bool> join = run_stretches(candidates, recording, PoolTape(std::move(tapes)), stretches, outcomes);
  std::vector<std::optional<Outcome>> replays(candidates.size());
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (!join[i]) continue;
    Outcome& whole = replays[i].emplace();
    for (const Outcome& stretch : outcomes[i]) whole += stretch;
  }
  return replays;
}

}  // namespace nstar::core
