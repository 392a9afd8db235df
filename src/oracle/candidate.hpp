// One candidate of a simulated experiment: how it is to be run, and what it has gathered.
#pragma once

#include "oracle/by_state_spread.hpp"
#include "oracle/oracle.hpp"
#include "oracle/settling.hpp"
#include "oracle/waves.hpp"
#include "stats/derive.hpp"

namespace nstar::core {

/// What the engines must tally to answer the request.
Recording recording_for(const Request& request);

class Candidate {
 public:
  /// The request and its recording must outlive the candidate.
  Candidate(const System& system, const Request& request, const Recording& recording, const RunSettings& settings,
            SamplerCache& samplers);

  Prepared prepared;
  Waves waves;
  std::optional<Settling> settling;
  std::optional<Fault> fault;
  bool runs_in_lanes = false;
  bool needs_lane_detail = false;

  /// With nothing random in a finite run, one replication stands for all.
  [[nodiscard]] bool runs_once() const { return repeats_runs_ && traits_.deterministic; }
  [[nodiscard]] bool finished() const { return fault || waves.is_over() || (runs_once() && waves.index() > 0); }

  /// On the event engine.
  [[nodiscard]] Outcome run(StreamKey key, const Window& window) const;

  void merge(std::size_t group, const Outcome& outcome);

  [[nodiscard]] std::optional<Measured> measure(const Metric& metric, Slice slice) const;
  [[nodiscard]] Distributions distributions(Slice slice, StreamKey path_key) const;
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  /// Whether the engine has kept what the metric needs.
  [[nodiscard]] bool has_recorded(const Metric& metric) const;
  [[nodiscard]] const UnseenTallies& unseen() const;

  const Request& request_;
  const Recording& recording_;
  double confidence_;
  Traits traits_;
  /// Whether a replication is a whole run from time 0, repeated, and not a window of a steady one.
  bool repeats_runs_;
  std::size_t replications_ = 0;
  Ending ending_ = Ending::complete;
  GroupTallies groups_;
  std::vector<GroupTallies> slice_groups_;
  Shapes shapes_;
  std::vector<Shapes> slice_shapes_;
  std::optional<BusyByStateSpread> by_state_spread_;
  /// Worked out when first asked for after a merge.
  mutable std::optional<UnseenTallies> unseen_;
};

}  // namespace nstar::core
