#include "cli/progress.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cmath>
#include <iostream>

#include <fmt/format.h>

#include "fields/utf8.hpp"
#include "input/error.hpp"
#include "output/numbers.hpp"

namespace nstar::core {
namespace {

constexpr std::string_view erase_line = "\r\x1b[K";
constexpr std::chrono::milliseconds between_lines(100);

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 200;
}

/// A line that wraps could not be erased. No character is wider than its bytes are many.
std::string cut_to(std::string line, std::size_t columns) {
  if (line.size() <= columns) return line;
  while (columns > 0 && continues_character(line[columns])) --columns;
  line.resize(columns);
  return line;
}

std::string rough_time(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", std::ceil(seconds));
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.0f} h", seconds / 3600);
}

}  // namespace

ProgressLine::ProgressLine(bool wanted) : enabled_(wanted && isatty(STDERR_FILENO) == 1) {}

void ProgressLine::show(Count customers) {
  done_ = customers;
  if (!enabled_) return;
  const Clock::time_point now = Clock::now();
  if (now < next_line_) return;
  next_line_ = now + between_lines;
  visible_ = true;
  const double elapsed = std::chrono::duration<double>(now - start_).count();
  // The least useful parts come last, where a narrow terminal cuts them off.
  std::string line = fmt::format("{:.0f} s{}.", elapsed, time_left(elapsed));
  if (!best_.empty()) line += fmt::format(" Best so far: {}{}{}.", best_, figure_.empty() ? "" : "; ", figure_);
  if (best_.empty() && !figure_.empty()) line += fmt::format(" So far: {}.", figure_);
  line += fmt::format(" Ctrl-C prints what is known. {} customers.", format_count(customers));
  std::cerr << fmt::format("{}{}", erase_line, cut_to(printable(line), terminal_columns() - 1));
}

void ProgressLine::clear() {
  if (visible_) std::cerr << erase_line;
  visible_ = false;
}

// A search cannot know how many more steps it will take.
std::string ProgressLine::time_left(double elapsed) const {
  const Count left = std::max(step_end_, end_) - done_;
  if (done_ == 0 || left <= 0) return "";
  const double seconds = elapsed * static_cast<double>(left) / static_cast<double>(done_);
  return fmt::format(", {} {} left", end_ > done_ ? "about" : "at least", rough_time(seconds));
}

void ProgressLine::sees_step(Count customers) { step_end_ = done_ + customers; }
void ProgressLine::sees_end(Count customers) { end_ = done_ + customers; }

bool ProgressLine::wants_news() {
  const Clock::time_point now = Clock::now();
  // At first always, since a long step may follow the last quick one.
  if (now < next_news_ && !best_.empty() && now > start_ + 5 * between_lines) return false;
  next_news_ = now + between_lines;
  return true;
}

void ProgressLine::sees_best(const Settings& settings) {
  best_ = format_settings(settings);
  figure_.clear();
}

void ProgressLine::sees_figure(const Metric& metric, const Estimate& estimate) {
  figure_ = fmt::format("{} {}", name(metric), format_estimate(estimate));
}

}  // namespace nstar::core
