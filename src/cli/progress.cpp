#include "cli/progress.hpp"

#include <unistd.h>

#include <iostream>

#include <fmt/format.h>

#include "output/numbers.hpp"

namespace nstar::core {
namespace {

constexpr std::string_view erase_line = "\r\x1b[K";

}  // namespace

ProgressLine::ProgressLine(bool wanted) : enabled_(wanted && isatty(STDERR_FILENO) == 1) {}

void ProgressLine::show(Count customers) {
  if (!enabled_) return;
  const Clock::time_point now = Clock::now();
  if (now < next_) return;
  next_ = now + std::chrono::milliseconds(100);
  visible_ = true;
  std::cerr << fmt::format("{}{} customers in {:.1f} s (Ctrl-C prints what is known so far)", erase_line,
                           format_count(customers), std::chrono::duration<double>(now - start_).count());
}

void ProgressLine::clear() {
  if (visible_) std::cerr << erase_line;
  visible_ = false;
}

}  // namespace nstar::core
