// A line on the terminal that shows how a long run stands.
#pragma once

#include <chrono>
#include <string>

#include "oracle/onlooker.hpp"

namespace nstar::core {

/// Writes to standard error, only if that is a terminal, and not in the first half second.
class ProgressLine : public Onlooker {
 public:
  explicit ProgressLine(bool wanted);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() override { clear(); }

  [[nodiscard]] bool is_enabled() const { return enabled_; }

  void show(Count customers);
  void clear();

  void sees_step(Count customers) override;
  void sees_end(Count customers) override;
  [[nodiscard]] bool wants_news() override;
  void sees_best(const Settings& settings) override;
  void sees_figure(const Metric& metric, const Estimate& estimate) override;

 private:
  using Clock = std::chrono::steady_clock;

  /// A clause, or nothing while the pace is unknown.
  [[nodiscard]] std::string time_left(double elapsed) const;

  bool enabled_;
  bool visible_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_line_ = start_ + std::chrono::milliseconds(500);
  Clock::time_point next_news_ = start_;
  Count done_ = 0;
  /// The customers that will have run when the step is over; and when the runs are precise, if that is foreseen.
  Count step_end_ = 0;
  Count end_ = 0;
  std::string best_;
  std::string figure_;
};

}  // namespace nstar::core
