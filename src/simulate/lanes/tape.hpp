// The tapes of several replications side by side, with a stretch of the future in view.
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "random/tape.hpp"
#include "simulate/replication.hpp"

namespace nstar::core {

/// The replications that run together. It is fixed, so that results do not depend on the width of the registers.
inline constexpr std::size_t lane_count = 8;
/// Aligned, since a vector that straddles two lines of the cache is slow to read back.
struct alignas(lane_count * sizeof(double)) LaneValues : std::array<double, lane_count> {};

/// One customer of each replication.
struct LaneRow {
  LaneValues arrival;
  LaneValues gap_after;
  LaneValues service;
  LaneValues coin;
};

class LaneTape {
 public:
  static constexpr std::size_t block_rows = TapeBlock::capacity;

  struct BlockSums {
    LaneValues time{};
    LaneValues work{};
  };

  LaneTape(const TapeRecipe& recipe, std::span<const Replication, lane_count> replications, bool with_coins);

  /// From the first row of the current block on. Any other call may move them.
  [[nodiscard]] const LaneRow* rows() const { return &rows_[first_]; }
  [[nodiscard]] const BlockSums& block_sums() const { return block_sums_.front(); }
  [[nodiscard]] double first_gap(std::size_t lane) const { return tapes_[lane].first_gap(); }

  /// Brings the block into view, and past it both this many rows and, in each lane, more than this much work.
  void look_ahead(std::size_t rows, double work);
  void next_block();

 private:
  void read_block();
  [[nodiscard]] double least_work_ahead() const;

  std::vector<Tape> tapes_;
  bool with_coins_;
  std::vector<TapeBlock> blocks_;
  std::vector<LaneRow> rows_;
  std::size_t first_ = 0;
  std::size_t end_ = 0;
  /// For each block in view.
  std::deque<BlockSums> block_sums_;
  // The time of the next arrival, as a compensated sum: its error does not grow with the number of gaps.
  LaneValues clock_{};
  LaneValues clock_error_{};
};

}  // namespace nstar::core
