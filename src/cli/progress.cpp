#include "cli/progress.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <iostream>

#include <fmt/format.h>

#include "fields/utf8.hpp"
#include "input/error.hpp"
#include "output/numbers.hpp"

namespace nstar::core {
namespace {

constexpr std::string_view erase_line = "\r\x1b[K";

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

}  // namespace

ProgressLine::ProgressLine(bool wanted) : enabled_(wanted && isatty(STDERR_FILENO) == 1) {}

std::function<void(Count)> ProgressLine::as_option() {
  if (!enabled_) return {};
  return Watch{&standing_, [this](Count customers) { show(customers); }};
}

void ProgressLine::show(Count customers) {
  if (Standing::Clock::now() < standing_.start() + std::chrono::milliseconds(500)) return;
  visible_ = true;
  // The least useful parts come last, where a narrow terminal cuts them off.
  const std::string line =
      fmt::format("{} Ctrl-C prints what is known. {} customers.", standing_.sentences(), format_count(customers));
  std::cerr << fmt::format("{}{}", erase_line, cut_to(printable(line), terminal_columns() - 1));
}

void ProgressLine::clear() {
  if (visible_) std::cerr << erase_line;
  visible_ = false;
}

}  // namespace nstar::core
