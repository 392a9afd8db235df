#include "api/standing.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "output/numbers.hpp"

namespace nstar::core {
namespace {

std::string rough_time(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", std::ceil(seconds));
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.0f} h", seconds / 3600);
}

}  // namespace

std::string Standing::sentences() const {
  const double elapsed = std::chrono::duration<double>(Clock::now() - start_).count();
  std::string line = fmt::format("{:.0f} s{}.", elapsed, time_left(elapsed));
  if (!best_.empty()) line += fmt::format(" Best so far: {}{}{}.", best_, figure_.empty() ? "" : "; ", figure_);
  if (best_.empty() && !figure_.empty()) line += fmt::format(" So far: {}.", figure_);
  return line;
}

bool Standing::is_line_due() {
  const Clock::time_point now = Clock::now();
  if (now < next_line_) return false;
  next_line_ = now + between_lines;
  return true;
}

// A search cannot know how many more steps it will take.
std::string Standing::time_left(double elapsed) const {
  const Count left = std::max(step_end_, end_) - done_;
  if (done_ == 0 || left <= 0) return "";
  const double seconds = elapsed * static_cast<double>(left) / static_cast<double>(done_);
  return fmt::format(", {} {} left", end_ > done_ ? "about" : "at least", rough_time(seconds));
}

void Standing::sees_step(Count customers) { step_end_ = done_ + customers; }
void Standing::sees_end(Count customers) { end_ = done_ + customers; }

bool Standing::wants_news() {
  const Clock::time_point now = Clock::now();
  // At first always, since a long step may follow the last quick one.
  if (now < next_news_ && !best_.empty() && now > start_ + 5 * between_lines) return false;
  next_news_ = now + between_lines;
  return true;
}

void Standing::sees_best(const Settings& settings) {
  best_ = format_settings(settings);
  figure_.clear();
}

void Standing::sees_figure(const Metric& metric, const Estimate& estimate) {
  figure_ = fmt::format("{} {}", name(metric), format_estimate(estimate));
}

}  // namespace nstar::core
