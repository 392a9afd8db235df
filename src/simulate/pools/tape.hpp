// The tapes of several replications, each of which may be read at any row that is in view.
#pragma once

#include <vector>

#include "simulate/lanes/tape.hpp"

namespace nstar::core {

class PoolTape {
 public:
  /// All lanes wait for the slowest at the end of a block, which takes a smaller share of a longer one.
  static constexpr Count block_rows = 8 * TapeBlock::capacity;

  /// One for each lane.
  explicit PoolTape(std::vector<Tape> tapes);

  /// Brings the next block into view, and keeps the rows from `oldest` on. Each lane's clock then counts from the first
  /// arrival of the block; this returns how far each has moved.
  LaneValues next_block(Count oldest);

  /// The row after the block. Its arrival is in view too.
  [[nodiscard]] Count end() const { return end_; }

  /// Row r of a lane is at r + offset(lane) of these. After the last customer, arrivals are infinite.
  [[nodiscard]] const double* arrivals() const { return arrivals_.data(); }
  [[nodiscard]] const double* services() const { return services_.data(); }
  [[nodiscard]] Count offset(std::size_t lane) const { return static_cast<Count>(lane) * stride_ - first_; }
  [[nodiscard]] double arrival(std::size_t lane, Count row) const { return arrivals()[row + offset(lane)]; }

 private:
  void keep_from(Count oldest);
  void read_lane(std::size_t lane);

  std::vector<Tape> tapes_;
  TapeBlock block_;
  /// The rows that each lane has room for.
  Count stride_ = 1;
  Count first_ = 0;
  Count end_ = 0;
  std::vector<double> arrivals_;
  std::vector<double> services_;
};

}  // namespace nstar::core
