// Draws for things that happen between arrivals, such as set-ups and timers.
#pragma once

#include <utility>

#include "random/streams.hpp"

namespace nstar::core {

/// Each is keyed by the latest arrival and by how many it has keyed before, so that two candidates fall back into step
/// at every arrival.
class KeyedDraws {
 public:
  explicit KeyedDraws(StreamKey key = StreamKey()) : key_(key) {}

  /// The next draw, which stays the next.
  [[nodiscard]] std::uint64_t peek(Count latest_arrival) const {
    return key_.draw(latest_arrival, arrival_ == latest_arrival ? drawn_ : 0);
  }

  std::uint64_t next(Count latest_arrival) {
    if (std::exchange(arrival_, latest_arrival) != latest_arrival) drawn_ = 0;
    return key_.draw(latest_arrival, drawn_++);
  }

 private:
  StreamKey key_;
  Count arrival_ = -1;
  Count drawn_ = 0;
};

}  // namespace nstar::core
