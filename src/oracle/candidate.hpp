// One candidate of a simulated experiment: how it is to be run, and what it has gathered.
#pragma once

#include "oracle/by_state_spread.hpp"
#include "oracle/oracle.hpp"
#include "oracle/settling.hpp"
#include "oracle/slice_tallies.hpp"
#include "oracle/waves.hpp"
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
  bool runs_in_lanes = false;
  bool needs_lane_detail = false;

  /// With nothing random in a finite run, one replication stands for all.
  [[nodiscard]] bool runs_once() const { return repeats_runs_ && traits_.deterministic; }
  [[nodiscard]] bool finished() const { return fault || waves.is_over() || (runs_once() && waves.index() > 0); }

  /// How many of the groups have work in a wave.
  [[nodiscard]] std::size_t groups_in_wave() const { return runs_once() && !resamples_ ? 1 : group_count; }

  /// One group's part of a wave, on the event engine. The key is the wave's.
  [[nodiscard]] Outcome run(StreamKey key, Count wave, std::size_t group, const Window& window) const;

  void merge(std::size_t group, const Outcome& outcome);

  [[nodiscard]] std::optional<Measured> measure(const Metric& metric, Slice slice) const;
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
    return Groups(groups).first(runs_once() ? 1 : group_count);
  }
  [[nodiscard]] Outcome replicate(StreamKey key, const Window& window) const;

  /// As it was given, in whole servers.
  System system_;
  const Request& request_;
  const Recording& recording_;
  double confidence_;
  Traits traits_;
  /// Whether a replication is a whole run from time 0, repeated, and not a window of a steady one.
  bool repeats_runs_;
  std::size_t replications_ = 0;
  Ending ending_ = Ending::complete;
  GroupTallies groups_;
  SliceTallies slices_;
  std::optional<PeriodTallies> periods_;
  /// With too few periods, each group also runs once on a resampled log. This is the key of those logs.
  std::optional<StreamKey> resamples_;
  Shapes shapes_;
  std::vector<Shapes> slice_shapes_;
  std::optional<BusyByStateSpread> by_state_spread_;
  /// Worked out when first asked for after a merge.
  mutable std::optional<UnseenTallies> unseen_;
  mutable std::vector<GroupTallies> days_;
};

}  // namespace nstar::core
