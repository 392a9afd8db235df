// KEDA's own loop, which takes the count from zero when a trigger is active, and back to zero after a cool-down.
#pragma once

#include "policies/autoscaler/clock.hpp"
#include "policies/policy.hpp"

namespace nstar::core {

/// Times are in seconds from the start of the run.
class PollLoop {
 public:
  /// What a poll reads.
  struct Input {
    Count count = 0;
    bool is_active = false;
  };

  /// The policy has its defaults.
  explicit PollLoop(const Policy& policy)
      : polls_{0, policy.in_seconds(policy.polling_interval.value())},
        minimum_(policy.min_servers.value()),
        goes_to_zero_(minimum_ == 0 || policy.idle_servers),
        cooldown_(polls_.periods_in(policy.in_seconds(policy.cooldown_period.value()))),
        cooled_at_(polls_.periods_in(policy.in_seconds(policy.initial_cooldown_period.value()))) {}

  /// No poll before this time changes the count, as long as the input stays as it is. The poll at time 0 is always
  /// taken, so that it sees those who are there from the start, and not those who arrive then.
  [[nodiscard]] double next_change(const Input& input) const {
    if (next_ == 0 || input.count < least_count(input)) return next_time_;
    return is_cooling(input) ? polls_.time_of(std::max(next_, cooled_at_)) : infinity;
  }

  /// Catches up on the polls through this time, all of which come before the `next_change` of their input.
  void skip_through(double time, const Input& input) {
    if (time >= next_time_) note_poll(polls_.ticks_through(time) - 1, input);
  }

  /// Takes the next poll, if it comes by this time. Returns the count.
  Count poll_by(double time, const Input& input) {
    if (time < next_time_) return input.count;
    const bool has_cooled = is_cooling(input) && next_ >= cooled_at_;
    note_poll(next_, input);
    return has_cooled ? 0 : std::max(input.count, least_count(input));
  }

 private:
  [[nodiscard]] bool is_cooling(const Input& input) const {
    return goes_to_zero_ && !input.is_active && input.count > 0;
  }
  /// A poll raises the count to this.
  [[nodiscard]] Count least_count(const Input& input) const {
    if (!goes_to_zero_) return input.is_active && input.count > 0 ? 0 : minimum_;
    return input.is_active ? std::max<Count>(minimum_, 1) : 0;
  }
  void note_poll(Count poll, const Input& input) {
    if (input.is_active) cooled_at_ = poll + cooldown_;
    next_ = poll + 1;
    next_time_ = polls_.time_of(next_);
  }

  Cadence polls_;
  Count minimum_;
  bool goes_to_zero_;
  /// In polls.
  Count cooldown_;
  /// The first poll at which the cool-down is over.
  Count cooled_at_;
  Count next_ = 0;
  double next_time_ = 0;
};

}  // namespace nstar::core
