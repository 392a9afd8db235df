// One candidate's replications in the lanes: where each lane halts, and what is tallied of the time before.
#pragma once

#include <optional>

#include "simulate/events/calendar.hpp"
#include "simulate/pools/kernel.hpp"

namespace nstar::core {

/// The part of a replication that a lane runs. A log's window is in rows, as a steady run's is.
struct PoolStretch {
  Window window;
  /// The time at which the lane starts.
  double start = 0;
  /// Whether the window runs on until the last customer of a finite run has left.
  bool is_last = false;
};

class PoolRun {
 public:
  /// It adds to the outcomes.
  PoolRun(const Prepared& prepared, const Recording& recording, std::span<const PoolStretch, lane_count> stretches,
          std::array<Outcome, lane_count>& outcomes);

  [[nodiscard]] bool is_done() const;
  /// Whether each lane's window opened in the state in which that of the lane before closed.
  [[nodiscard]] bool do_windows_join() const;
  /// The first that the tape must keep in view.
  [[nodiscard]] Count oldest_row() const;

  /// Runs through the block that the tape has brought into view, having moved its clocks by so much.
  void run_block(const PoolTape& tape, const LaneValues& shifts, PoolStarts& started);

 private:
  /// Of those who have waited, since the latest halt.
  struct Waits {
    double count = 0;
    double total = 0;
    double squared = 0;
    double late = 0;
  };

  struct Lane {
    PoolStretch stretch;
    /// It is in the last interval before the lane's `halt_time`.
    IntervalClock clock;
    /// The row at which the window opens or closes, or the log ends.
    Count edge = unlimited;
    bool measures = false;
    bool is_done = false;
    Waits waits{};
    // At the latest halt.
    double time = 0;
    double next_row = 0;
    double head_row = 0;
    // See `snapshot`.
    std::vector<double> at_opening{};
    std::vector<double> at_closing{};
  };

  void shift_lane(std::size_t lane, double by);
  void set_halt_time(std::size_t lane);
  void set_halt_rows(std::size_t lane, Count block_end);
  void tally(std::size_t lane);
  void tally(const PoolStarts& started, const PoolTape& tape);
  /// Does what the lane has halted for. Returns whether it can go on within the block.
  bool resume(std::size_t lane, const PoolTape& tape);
  void pass_time(std::size_t lane);
  void pass_edge(std::size_t lane);
  void end_arrivals(std::size_t lane);
  void finish(std::size_t lane);
  /// All that decides the future of a lane that has halted at an arrival, with times counted from then.
  [[nodiscard]] std::vector<double> snapshot(std::size_t lane) const;
  [[nodiscard]] double present(std::size_t lane) const;
  [[nodiscard]] bool at_rest(std::size_t lane) const;

  const Prepared& prepared_;
  const Recording& recording_;
  std::array<Outcome, lane_count>& outcomes_;
  std::vector<Lane> lanes_;
  PoolState state_;
};

}  // namespace nstar::core
