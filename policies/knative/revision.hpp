// The state of a Knative revision, which says when a decision of 0 takes the last replica away.
#pragma once

#include "policies/autoscaler/base.hpp"
#include "policies/knative/band.hpp"

namespace nstar::core {

/// Times are in seconds from the start of the run.
class Revision {
 public:
  /// The policy has its defaults.
  Revision(const Policy& policy, const Site& site)
      : window_(policy.in_seconds(policy.window.value())),
        retention_(policy.in_seconds(policy.retention_period.value())),
        capacity_(knative_capacity(policy, site.concurrency)) {}

  /// Notes the replicas that are ready, whenever that changes.
  void see(double now, Count ready) {
    if (state_ == State::activating && ready > 0) enter(State::active, now);
  }

  /// The count after a decision. With a `min_servers` no decision is 0, so one ready replica stands for enough.
  Count apply(double now, Count decision, double panic_average, Count ready, Count count) {
    if (decision > 0 || state_ != State::inactive) enter(ready > 0 ? State::active : State::activating, now);
    if (decision == 0 && state_ != State::inactive && now >= ends_at()) {
      if (state_ == State::activating) count = 0;
      enter(State::inactive, now);
    }
    lacks_room_ = room(ready) - panic_average < 0;
    proxied_since_ = lacks_room_ || state_ == State::inactive ? std::min(proxied_since_, now) : infinity;
    if (decision > 0) return decision;
    if (state_ == State::active) return 1;
    return now >= ends_at() ? 0 : count;
  }

  /// Of these panic averages, those that leave the activator where it is.
  [[nodiscard]] Band narrowed(Band band, Count ready) const {
    return lacks_room_ ? band.above(room(ready)) : band.up_to(room(ready));
  }

  /// When decisions of 0 end the present state, or, if it is inactive, take the count to 0.
  [[nodiscard]] double ends_at() const {
    if (state_ == State::inactive) return std::max(since_ + retention_, proxied_since_ + grace_period);
    return since_ + (state_ == State::active ? window_ : activation_deadline);
  }

 private:
  enum class State { inactive, activating, active };
  // The defaults of target-burst-capacity, of scale-to-zero-grace-period, and of the progress deadline with its margin.
  static constexpr double burst_capacity = 211;
  static constexpr double grace_period = 30;
  static constexpr double activation_deadline = 630;

  /// The most requests with which the replicas can do without the activator.
  [[nodiscard]] double room(Count ready) const { return static_cast<double>(ready) * capacity_ - burst_capacity; }

  void enter(State state, double now) {
    if (std::exchange(state_, state) != state) since_ = now;
  }

  double window_;
  double retention_;
  double capacity_;
  State state_ = State::inactive;
  bool lacks_room_ = true;
  double since_ = -infinity;
  /// Since when requests have gone through the activator, the proxy that holds them; infinity if they do not.
  double proxied_since_ = -infinity;
};

}  // namespace nstar::core
