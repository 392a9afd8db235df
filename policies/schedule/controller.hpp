// A threshold policy whose warm servers follow a timetable.
#pragma once

#include "policies/controller.hpp"
#include "policies/schedule/timetable.hpp"

namespace nstar::core {

/// The minimum at any time is the larger of the policy's own and the timetable's.
template <Controller Inner>
class Scheduled : public Inner {
 public:
  /// With no hours.
  using Inner::Inner;

  /// The timetable must outlive the controller.
  Scheduled(const Inner& inner, const Timetable& timetable)
      : Inner(inner),
        timetable_(&timetable),
        next_time_(timetable.change(1).time),
        ever_changes_(next_time_ < infinity) {
    keep_warm_by_timetable();
  }

  /// When the hours end, a busy server stays on until it is idle, which any departure may bring.
  [[nodiscard]] bool heeds(Count present, bool is_off) const { return ever_changes_ || Inner::heeds(present, is_off); }

  [[nodiscard]] Decision review(const Observation& seen) {
    const Decision decision = Inner::review(seen);
    return {decision.servers, next_time_ < decision.timer.time ? Timer{next_time_} : decision.timer};
  }

  /// A change of hours only moves the minimum. The review that follows acts on it.
  [[nodiscard]] Count wake(const Observation& seen) {
    if (next_time_ > seen.now + seen.instant) return Inner::wake(seen);
    ++change_;
    next_time_ += timetable_->change(change_ + 1).time - timetable_->change(change_).time;
    keep_warm_by_timetable();
    if (Inner::switching == Switching::singly) return seen.not_off;
    return seen.is_off ? Inner::initial_servers(0) : unlimited;
  }

  void shift(double by, double instant) {
    Inner::shift(by, instant);
    next_time_ -= by;
  }

 private:
  void keep_warm_by_timetable() { Inner::keep_warm(std::max(own_minimum_, timetable_->change(change_).servers)); }

  const Timetable* timetable_ = nullptr;
  Count own_minimum_ = Inner::initial_servers(0);
  std::size_t change_ = 0;
  double next_time_ = infinity;
  bool ever_changes_ = false;
};

}  // namespace nstar::core
