// A line on the terminal that shows a long run is alive.
#pragma once

#include <unistd.h>
#include <chrono>
#include <iostream>

#include <fmt/format.h>

#include "output/numbers.hpp"

namespace nstar::core {

/// Writes to standard error, only if that is a terminal, and not in the first half second.
class ProgressLine {
 public:
  explicit ProgressLine(bool wanted) : enabled_(wanted && isatty(STDERR_FILENO) == 1) {}
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  void show(Count customers) {
    if (!enabled_) return;
    const Clock::time_point now = Clock::now();
    if (now < next_) return;
    next_ = now + std::chrono::milliseconds(100);
    visible_ = true;
    std::cerr << fmt::format("{}{} customers in {:.1f} s (Ctrl-C prints what is known so far)", erase_line,
                             format_count(customers), std::chrono::duration<double>(now - start_).count());
  }

  void clear() {
    if (visible_) std::cerr << erase_line;
    visible_ = false;
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::string_view erase_line = "\r\x1b[K";

  bool enabled_;
  bool visible_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_ = start_ + std::chrono::milliseconds(500);
};

}  // namespace nstar::core
