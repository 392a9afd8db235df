// How a running study stands, in words, for a front that shows progress.
#pragma once

#include <chrono>
#include <functional>
#include <string>

#include "oracle/onlooker.hpp"

namespace nstar::core {

/// Like any onlooker, it is called from one thread at a time.
class Standing : public Onlooker {
 public:
  using Clock = std::chrono::steady_clock;

  /// Such as "3 s, at least 1 s left. Best so far: policy.N = 7; cost_rate 129.5 ± 0.4."
  [[nodiscard]] std::string sentences() const;
  [[nodiscard]] Clock::time_point start() const { return start_; }

  /// Whether it is time for another line. Once it has said so, it is not for a while.
  [[nodiscard]] bool is_line_due();

  void sees_customers(Count done) { done_ = done; }
  void sees_step(Count customers) override;
  void sees_end(Count customers) override;
  [[nodiscard]] bool wants_news() override;
  void sees_best(const Settings& settings) override;
  void sees_figure(const Metric& metric, const Estimate& estimate) override;

 private:
  /// Words that change more often cannot be read.
  static constexpr std::chrono::milliseconds between_lines{100};

  /// A clause, or nothing while the pace is unknown.
  [[nodiscard]] std::string time_left(double elapsed) const;

  Clock::time_point start_ = Clock::now();
  Clock::time_point next_line_ = start_;
  Clock::time_point next_news_ = start_;
  Count done_ = 0;
  /// The customers that will have run when the step is over; and when the runs are precise, if that is foreseen.
  Count step_end_ = 0;
  Count end_ = 0;
  std::string best_;
  std::string figure_;
};

/// As Options::progress, it keeps the standing up to date, and calls `show` with the customers so far when a line is
/// due. The public Options have no member for an onlooker, so a study finds it here.
struct Watch {
  /// It must outlive the study.
  Standing* standing;
  std::function<void(Count)> show;

  void operator()(Count customers) const {
    standing->sees_customers(customers);
    if (standing->is_line_due()) show(customers);
  }
};

}  // namespace nstar::core
