// One candidate of a simulated experiment: how it is to be run, and what it has gathered.
#pragma once

#include "oracle/by_state_spread.hpp"
#include "oracle/oracle.hpp"
#include "oracle/settling.hpp"
#include "oracle/slice_tallies.hpp"
#include "oracle/waves.hpp"
#include "simulate/fast_engines.hpp"
#include "simulate/rare_losses.hpp"
#include "stats/period_tallies.hpp"

namespace nstar::core {

/// What the engines must tally to answer the request.
Recording recording_for(const Request& request, const WaitLimits& wait_limits = {});

class Candidate {
 public:
  /// The request and its recording must outlive the candidate.
  Candidate(const System& system, const Request& request, const Recording& recording, const RunSettings& settings,
            SamplerCache& samplers);

  /// Its parts refer to one another.
  Candidate(const Candidate&) = delete;
  Candidate& operator=(const Candidate&) = delete;

  /// Of the flattened system.
  Prepared prepared;
  Waves waves;
  std::optional<Settling> settling;
  std::optional<Fault> fault;
  Engine engine = Engine::events;
  bool needs_lane_detail = false;

  /// With nothing random in a finite run, one replication stands for all.
  [[nodiscard]] bool runs_once() const { return repeats_runs_ && traits_.deterministic; }
  [[nodiscard]] bool finished() const { return fault || waves.is_over() || (runs_once() && waves.index() > 0); }

  /// Whether its engine runs several replications at once, on tapes that candidates share.
  [[nodiscard]] bool shares_tapes() const { return engine == Engine::lanes || engine == Engine::pools; }

  /// That of one group in a wave, whose key this is.
  [[nodiscard]] Replication replication(StreamKey key, std::size_t group, const Window& window) const;

  /// The end of the groups that have work in the next step.
  [[nodiscard]] std::size_t end_group() const { return runs_once() && !resamples_ ? 1 : waves.end_group(); }

  /// The part of a wave for `groups_in_run` groups, on an engine that shares no tapes. The key is the wave's.
  [[nodiscard]] std::vector<Outcome> run(StreamKey key, Count wave, std::size_t first_group,
                                         const Window& window) const;
  [[nodiscard]] std::size_t groups_in_run() const;
  [[nodiscard]] Outcome run_by_events(StreamKey key, Count wave, std::size_t group, const Window& window) const;

  void merge(std::size_t group, const Outcome& outcome);

  [[nodiscard]] std::optional<Measured> measure(const Metric& metric, Slice slice, bool uses_controls = true) const;
  [[nodiscard]] const PeriodTallies* periods() const { return periods_ ? &*periods_ : nullptr; }
  [[nodiscard]] Distributions distributions(Slice slice, StreamKey path_key) const;
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  /// Whether the engine has kept what the metric needs.
  [[nodiscard]] bool has_recorded(const Metric& metric) const;
  [[nodiscard]] const UnseenTallies& unseen() const;
  /// Null if there is no such slice.
  [[nodiscard]] const GroupTallies* tallies_of(std::size_t slice) const;
  /// Those of the groups that are filled.
  [[nodiscard]] Groups filled(const GroupTallies& groups) const {
    return Groups(groups).first(runs_once() ? 1 : replications_ < group_count ? Waves::screening_groups : group_count);
  }
  [[nodiscard]] bool has_controls() const;
  [[nodiscard]] const GroupWeights& weights_of(const GroupTallies& groups, Slice slice, bool is_wanted) const;
  [[nodiscard]] Outcome run_resampled(StreamKey key) const;
  [[nodiscard]] Outcome replicate(const Replication& replication) const;

  /// As it was given, in whole servers.
  System system_;
  const Request& request_;
  const Recording& recording_;
  double confidence_;
  Traits traits_;
  std::optional<RareLosses> rare_losses_;
  /// Whether a replication is a whole run from time 0, repeated, and not a window of a steady one.
  bool repeats_runs_;
  std::size_t replications_ = 0;
  /// Those of the first step.
  std::size_t fewest_replications_ = waves.end_group();
  Ending ending_ = Ending::complete;
  GroupTallies groups_;
  SliceTallies slices_;
  std::optional<PeriodTallies> periods_;
  /// With too few periods, each group also runs once on a resampled log. This is the key of those logs.
  std::optional<StreamKey> resamples_;
  /// One for each group, if they are to be weighted; else one for all.
  std::vector<Shapes> shapes_;
  std::vector<Shapes> slice_shapes_;
  std::optional<BusyByStateSpread> by_state_spread_;
  /// Worked out when first asked for after a merge.
  mutable std::optional<UnseenTallies> unseen_;
  mutable std::vector<GroupTallies> days_;
  mutable std::map<Slice, GroupWeights> weights_;
};

}  // namespace nstar::core
