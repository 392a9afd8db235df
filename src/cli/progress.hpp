// A line on the terminal that shows a long run is alive.
#pragma once

#include <chrono>

#include "fields/basics.hpp"

namespace nstar::core {

/// Writes to standard error, only if that is a terminal, and not in the first half second.
class ProgressLine {
 public:
  explicit ProgressLine(bool wanted);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  void show(Count customers);
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  bool enabled_;
  bool visible_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_ = start_ + std::chrono::milliseconds(500);
};

}  // namespace nstar::core
