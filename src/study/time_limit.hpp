// Stopping a study at a given time.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <memory>

#include "study/study.hpp"

namespace nstar::core {

/// A function for Resources::stop_requested. The runs take it for any other request to stop, and the result is told
/// the reason afterwards.
class TimeLimit {
 public:
  /// The time runs from now. `is_asked`, which may be empty, stops a study too, as an interruption.
  TimeLimit(double seconds, std::function<bool()> is_asked);

  /// Null if the function is no TimeLimit.
  static const TimeLimit* within(const std::function<bool()>& stop) { return stop.target<TimeLimit>(); }

  bool operator()() const;

  /// For one step of a study: it stops after this share of the time that is left.
  [[nodiscard]] TimeLimit part(double share) const;

  /// Whether the time, and no request, has stopped a run under this limit or a part of it.
  [[nodiscard]] bool has_struck() const;

  /// If the time cut the result short, marks it so, and makes its warnings say that in place of an interruption.
  void explain(ResultBase& result) const;

  /// "the time limit of 90 s was reached".
  [[nodiscard]] std::string reason() const;

 private:
  using Clock = std::chrono::steady_clock;
  /// In floating point, so that no limit overflows.
  using Seconds = std::chrono::duration<double>;

  double seconds_;
  std::chrono::time_point<Clock, Seconds> end_;
  std::function<bool()> is_asked_;
  std::shared_ptr<std::atomic<bool>> has_struck_ = std::make_shared<std::atomic<bool>>(false);
};

}  // namespace nstar::core
