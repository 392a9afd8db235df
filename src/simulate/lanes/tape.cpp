#include "simulate/lanes/tape.hpp"

#include <algorithm>

namespace nstar::core {

LaneTape::LaneTape(const TapeRecipe& recipe, std::span<const Replication, lane_count> replications, bool with_coins)
    : with_coins_(with_coins), blocks_(lane_count) {
  tapes_.reserve(lane_count);
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    tapes_.emplace_back(recipe, replications[lane].key, replications[lane].window.warm_up, with_coins);
    clock_[lane] = tapes_[lane].first_gap();
  }
}

void LaneTape::look_ahead(std::size_t rows, double work) {
  while (end_ - first_ < block_rows + rows || (work >= 0 && least_work_ahead() <= work)) read_block();
}

void LaneTape::next_block() {
  first_ += block_rows;
  block_sums_.pop_front();
  // Moving the rows in view to the front only once as many have been passed keeps the cost of a row constant.
  if (first_ < 2 * (end_ - first_)) return;
  std::copy(rows_.data() + first_, rows_.data() + end_, rows_.data());
  end_ -= std::exchange(first_, 0);
}

double LaneTape::least_work_ahead() const {
  LaneValues work{};
  for (std::size_t block = 1; block < block_sums_.size(); ++block) {
    for (std::size_t lane = 0; lane < lane_count; ++lane) work[lane] += block_sums_[block].work[lane];
  }
  return std::ranges::min(work);
}

void LaneTape::read_block() {
  for (std::size_t lane = 0; lane < lane_count; ++lane) tapes_[lane].read(blocks_[lane]);
  rows_.resize(std::max(rows_.size(), end_ + block_rows));
  LaneValues clock = clock_;
  LaneValues error = clock_error_;
  BlockSums sums;
  for (std::size_t i = 0; i < block_rows; ++i) {
    LaneRow& row = rows_[end_ + i];
    row.arrival = clock;
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      const double gap = blocks_[lane].gap_after[i];
      const double service = blocks_[lane].service[i];
      row.gap_after[lane] = gap;
      row.service[lane] = service;
      sums.time[lane] += gap;
      sums.work[lane] += service;
      const double step = gap - error[lane];
      const double next = clock[lane] + step;
      error[lane] = (next - clock[lane]) - step;
      clock[lane] = next;
    }
    for (std::size_t lane = 0; with_coins_ && lane < lane_count; ++lane) row.coin[lane] = blocks_[lane].coin[i];
  }
  clock_ = clock;
  clock_error_ = error;
  block_sums_.push_back(sums);
  end_ += block_rows;
}

}  // namespace nstar::core
