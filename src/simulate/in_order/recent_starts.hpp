// Tells when a limited room is full, with no count of those in it.
#pragma once

#include <vector>

#include "fields/basics.hpp"

namespace nstar::core {

/// The starts of the latest customers who were let in. The room is full until the earliest of them has come.
class RecentStarts {
 public:
  explicit RecentStarts(Count room) : starts_(static_cast<std::size_t>(room), -infinity) {}

  [[nodiscard]] bool has_places() const { return !starts_.empty(); }
  /// Returns the earliest that is left.
  double add(double start) {
    starts_[next_] = start;
    next_ = next_ + 1 < starts_.size() ? next_ + 1 : 0;
    return starts_[next_];
  }
  void shift(double by) {
    for (double& start : starts_) start -= by;
  }

 private:
  std::vector<double> starts_;
  std::size_t next_ = 0;
};

}  // namespace nstar::core
