// A threshold policy whose T or idle time-out is drawn afresh each time.
#pragma once

#include "random/keyed_draws.hpp"
#include "simulate/prepared.hpp"

namespace nstar::core {

/// Where servers switch one by one, each has a time-out of its own, which their pool draws.
template <Controller Inner>
class RandomTimers : public Inner {
 public:
  /// With no random timers.
  using Inner::Inner;

  RandomTimers(const Inner& inner, const Prepared& prepared, StreamKey key)
      : Inner(inner),
        prepared_(&prepared),
        vacations_(key.child(Source::vacation)),
        timeouts_(key.child(Source::idle_timeout)) {}

  [[nodiscard]] Decision review(Observation seen) {
    if (prepared_ == nullptr) return Inner::review(seen);
    if (prepared_->vacation && seen.is_off && seen.present > 0) {
      follow_vacations(*prepared_->vacation, seen);
      seen.off_since = vacation_start_;
    }
    const bool may_start_timeout =
        prepared_->idle_timeout && Inner::switching == Switching::together && !is_timing_out_ && !seen.is_off;
    if (may_start_timeout)
      Inner::rule().idle_timeout.length = (*prepared_->idle_timeout)(timeouts_.peek(seen.latest_arrival));
    const Decision decision = Inner::review(seen);
    is_timing_out_ = decision.timer.kind == Event::idle_timeout;
    // A draw is used up only by a time-out that starts, or that is over at once.
    if (may_start_timeout && (is_timing_out_ || decision.servers != unlimited)) timeouts_.next(seen.latest_arrival);
    return decision;
  }

  void shift(double by, double instant) {
    Inner::shift(by, instant);
    off_since_ -= by;
    vacation_start_ -= by;
  }

 private:
  /// Vacations follow one another from the switch-off. They are drawn only once somebody waits for one to end.
  void follow_vacations(const Sampler& vacation, const Observation& seen) {
    double& length = *Inner::rule().period;
    const auto draw = [&] { length = std::max(vacation(vacations_.next(seen.latest_arrival)), 4 * seen.instant); };
    if (std::exchange(off_since_, seen.off_since) != seen.off_since) {
      vacation_start_ = seen.off_since;
      draw();
    }
    const double passed = seen.ticks_passed ? seen.now + seen.instant : seen.now - seen.instant;
    if (vacation_start_ + length < seen.now - prepared_->vacation_memory) {
      vacation_start_ = seen.now - prepared_->vacation_memory;
      draw();
    }
    for (; vacation_start_ + length <= passed; draw()) vacation_start_ += length;
  }

  const Prepared* prepared_ = nullptr;
  KeyedDraws vacations_;
  KeyedDraws timeouts_;
  /// The switch-off from which the vacations have been drawn, and when the latest of them began.
  double off_since_ = infinity;
  double vacation_start_ = 0;
  bool is_timing_out_ = false;
};

}  // namespace nstar::core
