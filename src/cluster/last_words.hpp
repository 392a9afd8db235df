// A message for when a library ends the process, as MPI does if it cannot start: no handler or destructor then runs.
#pragma once

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <string>

namespace nstar::core {

/// If the process ends while this lives, a child process writes the message to standard error. Make it before any
/// thread starts. Where no child can be started, it does nothing.
class LastWords {
 public:
  explicit LastWords(const std::string& message) {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) return;
    child_ = fork();
    if (child_ == 0) {
      close(ends[1]);
      char byte = 0;
      const bool has_ended = read(ends[0], &byte, 1) == 0;
      _exit(has_ended && write(STDERR_FILENO, message.data(), message.size()) > 0 ? 0 : 1);
    }
    close(ends[0]);
    lifeline_ = ends[1];
    // MPI may start a daemon, which must not hold the pipe open.
    fcntl(lifeline_, F_SETFD, FD_CLOEXEC);
  }
  LastWords(const LastWords&) = delete;
  LastWords& operator=(const LastWords&) = delete;

  ~LastWords() {
    if (child_ > 0) {
      kill(child_, SIGKILL);
      waitpid(child_, nullptr, 0);
    }
    if (lifeline_ >= 0) close(lifeline_);
  }

 private:
  pid_t child_ = -1;
  /// The child waits for this end of a pipe to close.
  int lifeline_ = -1;
};

}  // namespace nstar::core
