#include "simulate/pools/tape.hpp"

#include <algorithm>

namespace nstar::core {

PoolTape::PoolTape(std::vector<Tape> tapes) : tapes_(std::move(tapes)), services_(lane_count) {
  expects(tapes_.size() == lane_count, "a tape for each lane");
  for (const Tape& tape : tapes_) arrivals_.push_back(tape.first_gap());
}

LaneValues PoolTape::next_block(Count oldest) {
  keep_from(oldest);
  LaneValues shifts{};
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    const double origin = arrival(lane, end_);
    shifts[lane] = origin < infinity ? origin : 0;
    for (Count row = first_; row <= end_; ++row) arrivals_[row + offset(lane)] -= shifts[lane];
    read_lane(lane);
  }
  end_ += block_rows;
  return shifts;
}

void PoolTape::keep_from(Count oldest) {
  const Count kept = end_ + 1 - oldest;
  // The odd part keeps the lanes from sharing the sets of the cache.
  const Count stride = kept + block_rows > stride_ ? 2 * kept + block_rows + 70 : stride_;
  for (std::vector<double>* column : {&arrivals_, &services_}) {
    std::vector<double> wider(stride == stride_ ? 0 : lane_count * stride);
    double* const target = wider.empty() ? column->data() : wider.data();
    for (std::size_t lane = 0; lane < lane_count && (oldest > first_ || !wider.empty()); ++lane)
      std::copy_n(column->data() + (oldest + offset(lane)), kept, target + lane * stride);
    if (!wider.empty()) *column = std::move(wider);
  }
  stride_ = stride;
  first_ = oldest;
}

void PoolTape::read_lane(std::size_t lane) {
  double* const arrivals = &arrivals_[end_ + offset(lane)];
  double* const services = &services_[end_ + offset(lane)];
  double time = arrivals[0];
  Count row = 0;
  while (row < block_rows && time < infinity) {
    tapes_[lane].read(block_);
    std::copy_n(block_.service.begin(), block_.size, services + row);
    for (const double gap : std::span(block_.gap_after.data(), block_.size)) arrivals[++row] = time += gap;
  }
  std::fill(arrivals + row + 1, arrivals + block_rows + 1, infinity);
}

}  // namespace nstar::core
