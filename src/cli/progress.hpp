// A line on the terminal that shows how a long run stands.
#pragma once

#include "api/standing.hpp"

namespace nstar::core {

/// Writes to standard error, only if that is a terminal, and not in the first half second.
class ProgressLine {
 public:
  explicit ProgressLine(bool wanted);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  /// For Options::progress.
  [[nodiscard]] std::function<void(Count)> as_option();

  void clear();

 private:
  void show(Count customers);

  bool enabled_;
  bool visible_ = false;
  Standing standing_;
};

}  // namespace nstar::core
