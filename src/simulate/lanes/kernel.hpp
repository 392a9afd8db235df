// The Kiefer-Wolfowitz recursion, for one candidate on one block of the lanes' tapes.
#pragma once

#include <vector>

#include "simulate/lanes/tape.hpp"
#include "simulate/prepared.hpp"

namespace nstar::core {

/// One candidate's progress in every lane. Times count from the next arrival, so tiny ones lose no digits.
struct LaneState {
  enum Total {
    customers,
    time,
    service,
    wait,
    wait_squared,
    waited,
    late,
    startups,
    off_time,
    empties,
    idle_time,
    totals
  };

  /// When each server falls free, in ascending order.
  std::vector<LaneValues> free_at;
  /// The gate is the time at which the cycle's servers are ready. No customer before `gated_until` starts earlier.
  LaneValues gate{};
  LaneValues gated_until{};
  /// The last customer to arrive before the latest switch-on. A cycle cannot end before that one has come.
  LaneValues last_before_switch{};
  /// For times that never tie: that customer's arrival, which stands for the gate.
  LaneValues trigger_arrival{};
  /// 1 inside the window, else 0.
  LaneValues measuring{};
  LaneValues window_begin{};
  LaneValues window_end{};
  std::array<LaneValues, totals> sums{};
  /// How many customers of the latest block were inside the window, and the number of the last of them.
  LaneValues measured_in_block{};
  LaneValues last_measured{};
};

struct LaneBlock {
  const Prepared* prepared = nullptr;
  const LaneRow* rows = nullptr;
  const LaneTape::BlockSums* sums = nullptr;
  Count first_customer = 0;
  bool whole_cycles = false;
  double late_after = infinity;
  /// Whether to keep the totals that only less usual metrics need, and the waits.
  bool detailed = false;
  /// Whether the candidate has no time-out, and no two events that the clock cannot tell apart.
  bool is_tieless = false;
  std::array<StreamKey, lane_count> setup_keys;
  /// Set by the kernel: each customer's wait, or -1 outside the window.
  std::array<LaneValues, LaneTape::block_rows> waits{};
};

/// When the servers switch on and are ready, counted from a cycle's first arrival; and the last customer to come
/// before.
struct Gates {
  LaneValues switch_on, ready, last, gated_until;
};

/// Plays the switch rule forward from the customers in this row, who find the servers off. Bit i of `lanes`, and entry
/// i of each list, is for lane first_lane + i.
Gates find_gates(const LaneBlock& block, std::size_t row, std::size_t first_lane, unsigned lanes,
                 const LaneValues& off_since);

/// Runs on the widest registers that the processor has, with the same result on all.
void run_lane_block(LaneBlock& block, LaneState& state);

}  // namespace nstar::core
