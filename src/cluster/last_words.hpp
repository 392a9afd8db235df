// A message for when a library ends the process, as MPI does if it cannot start: no handler or destructor then runs.
#pragma once

#include <sys/types.h>

#include <string>

namespace nstar::core {

/// If the process ends while this lives, a child process writes the message to standard error. Make it before any
/// thread starts. Where no child can be started, it does nothing.
class LastWords {
 public:
  explicit LastWords(const std::string& message);
  LastWords(const LastWords&) = delete;
  LastWords& operator=(const LastWords&) = delete;
  ~LastWords();

 private:
  pid_t child_ = -1;
  /// The child waits for this end of a pipe to close.
  int lifeline_ = -1;
};

}  // namespace nstar::core
