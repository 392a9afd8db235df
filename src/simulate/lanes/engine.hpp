// The fast engine, for first-come-first-served systems where nobody is turned away or leaves the line.
//
// Each SIMD lane runs one replication, and the candidates take turns on each block of the shared tapes. So a single
// candidate fills the registers, and candidates may differ in anything but their arrivals and service.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "simulate/lanes/tape.hpp"
#include "simulate/prepared.hpp"
#include "simulate/replication.hpp"

namespace nstar::core {

bool lanes_can_run(const Prepared& prepared);

struct LaneCandidate {
  const Prepared* prepared = nullptr;
  /// Whether to keep more than the totals; see MetricInfo::Needs.
  bool detailed = true;
  /// Told the waits of the first lane; needs `detailed`.
  Watcher* watcher = nullptr;
};

/// The outcome of each candidate in each replication. The replications' windows may differ only in their warm-up.
std::vector<std::array<Outcome, lane_count>> run_lanes(std::span<const LaneCandidate> candidates,
                                                       const Recording& recording,
                                                       std::span<const Replication, lane_count> replications);

}  // namespace nstar::core
