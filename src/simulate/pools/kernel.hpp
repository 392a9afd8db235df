// The events of one candidate in every lane, up to the next halt in each.
#pragma once

#include <bit>
#include <vector>

#include "simulate/pools/tape.hpp"
#include "simulate/prepared.hpp"

namespace nstar::core {

struct PoolState {
  enum Total { queue_area, busy_area, not_off_area, busy_period_time, busy_periods, startups, work, totals };
  /// The last bit of a time in `ends` is set for a set-up, and clear for a service.
  static constexpr std::uint64_t setup_bit = 1;

  LaneValues now{};
  /// The rows of the next to arrive, and of the next to be served.
  LaneValues next_row{};
  LaneValues head_row{};
  LaneValues busy{};
  LaneValues idle{};
  LaneValues not_off{};
  /// When the controller will start a server; infinite if it wants no more.
  LaneValues grows_at{};
  /// When the services and set-ups under way are due, in ascending order and then infinite. It has a spare entry.
  std::vector<LaneValues> ends;
  /// Since when each idle server has been so, the longest idle first. It has a spare entry too.
  std::vector<LaneValues> idle_since;

  // The rules, which change when the arrivals end. A period of 0 is a controller that looks all the time.
  LaneValues threshold{};
  LaneValues poll_period{};
  LaneValues poll_origin{};

  // A lane halts at a time; before the arrival of a row; before one from a row on that finds it at rest; or when no
  // arrival and no such time is to come, and nobody is left.
  LaneValues halt_time{};
  LaneValues halt_row{};
  LaneValues halt_row_at_rest{};

  /// Since the latest halt.
  std::array<LaneValues, totals> sums{};
};

/// The services that began, except those on arrival unless sojourns are recorded. Each list must have room for all who
/// could start, and for a vector more.
struct PoolStarts {
  std::vector<double> times;
  /// The customer's place in the tape's columns, times `lane_count`, plus the lane.
  std::vector<std::int64_t> customers;
  std::size_t count = 0;
};

/// Runs on the widest registers that the processor has, with the same result on all.
void run_pool_to_halt(const Prepared& prepared, const Recording& recording, const PoolTape& tape, PoolState& state,
                      PoolStarts& started);

}  // namespace nstar::core
