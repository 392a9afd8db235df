#include "cli/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>

#include "cli/verdict.hpp"

namespace nstar::core {
namespace {

/// A handler can reach nothing but a global. This is the time of the first Ctrl-C in milliseconds, or 0.
std::atomic<std::int64_t> first_interrupt{0};
static_assert(decltype(first_interrupt)::is_always_lock_free);

void exit_at_once(int /*signal*/) { _exit(static_cast<int>(ExitStatus::interrupted)); }

void note_interrupt(int signal) {
  // `timeout` and other wrappers signal both the process and its group, so one request can arrive twice.
  constexpr std::int64_t echo_milliseconds = 50;
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const std::int64_t now = 1 + std::int64_t{time.tv_sec} * 1000 + time.tv_nsec / 1'000'000;
  std::int64_t first = 0;
  if (!first_interrupt.compare_exchange_strong(first, now) && now - first > echo_milliseconds) exit_at_once(signal);
}

void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigemptyset(&action.sa_mask);
  sigaction(signal, &action, nullptr);
}

}  // namespace

void install_signal_handlers() {
  handle(SIGINT, exit_at_once);
  handle(SIGPIPE, SIG_IGN);
  handle(SIGXFSZ, SIG_IGN);
}

void defer_interrupts() { handle(SIGINT, note_interrupt); }

bool interrupt_requested() { return first_interrupt.load(std::memory_order_relaxed) != 0; }

}  // namespace nstar::core
