// What becomes of each customer in a block of the tape, and the sums over them.
#pragma once

#include "random/tape.hpp"
#include "simulate/controls.hpp"

namespace nstar::core {

struct Fates {
  /// The sums take four rows at a time, and so may read three past the last.
  using Column = std::array<double, TapeBlock::capacity + 4>;

  Column arrival{};
  Column gap_after{};
  Column service{};
  /// When the customer would give up.
  Column deadline{};
  /// When a server would take the customer. For one who is lost, -1.
  Column start{};
  /// When all who came before will have left.
  Column empty_at{};
  /// With a limited room: when it will have a place again, after this arrival.
  Column full_until{};
  /// That of the controls, before this arrival.
  Column backlog{};

  // Room to draw in.
  TapeBlock drawn;
  std::array<std::uint64_t, TapeBlock::capacity> bits{};
};

/// Over some of the rows.
struct FateSums {
  double offered_work = 0;
  double served = 0;
  double lost = 0;
  double work = 0;
  double wait = 0;
  double wait_squared = 0;
  double waited = 0;
  double late = 0;
  /// The time in line of all, served or not.
  double in_line = 0;
  double quick_abandons = 0;
  double full_time = 0;
  /// The arrivals that found nobody there, and the time for which that had been so.
  double found_empty = 0;
  double empty_time = 0;
  double latest_in_line = 0;
  ControlSums controls{};
};

struct FateLimits {
  double late_after = infinity;
  double quick_until = 0;
  /// Null unless the run has these.
  const SteadyControls* controls = nullptr;
};

/// In vector registers, with the same result on all.
FateSums sum_fates(const Fates& fates, std::size_t first_row, std::size_t end_row, const FateLimits& limits);

}  // namespace nstar::core
