// Plays an imposed metric to an autoscaler as the station would, and notes each change of the count.
#pragma once

#include <ostream>
#include <vector>

#include "policies/autoscaler/choice.hpp"

namespace nstar::core::test {

/// "8@15": this many from this second on.
struct Level {
  Count count = 0;
  double from = 0;
  bool operator==(const Level&) const = default;
  friend std::ostream& operator<<(std::ostream& out, const Level& level) {
    return out << level.count << '@' << level.from;
  }
};
using Levels = std::vector<Level>;

/// Times are in seconds.
struct Script {
  Levels present;
  Count replicas = 0;
  double until = 2000;
  double setup = 0;
  /// If so, a rise comes after the ticks of its instant, as an arrival does, and sets the station's clock back to 0.
  bool rises_are_arrivals = false;
  double arrivals_end = infinity;
  /// One second on the station's clock.
  double second = 1;
  bool sets_clock_back = true;
};

struct Played {
  Levels changes;
  Count wakes = 0;
  /// Whether the controller's timer was infinite at the end.
  bool sleeps = false;
};

/// A policy in seconds.
inline Policy policy_of(PolicyType type, std::optional<double> target = {}) {
  Policy policy;
  policy.type = type;
  policy.second = 1;
  policy.target = target;
  return policy;
}

template <class Autoscaler>
class Stage {
 public:
  Stage(const Autoscaler& autoscaler, const Script& script)
      : autoscaler_(autoscaler), script_(script), ready_at_(script.replicas, 0) {}

  Played play() {
    review(true);
    for (const Level& level : script_.present) {
      const bool is_arrival = script_.rises_are_arrivals && level.count > present_;
      run_to(level.from, is_arrival);
      if (is_arrival && script_.sets_clock_back) {
        autoscaler_.shift(observe(true).now, instant * script_.second);
        origin_ = now_;
      }
      present_ = level.count;
      has_ended_ = now_ >= script_.arrivals_end;
      review(is_arrival);
    }
    run_to(script_.until, true);
    played_.sleeps = alarm_ == infinity;
    return played_;
  }

 private:
  static constexpr double instant = 1e-8;

  /// At one instant, set-ups end before ticks.
  void run_to(double time, bool takes_its_ticks) {
    for (;;) {
      const auto starting = std::ranges::upper_bound(ready_at_, now_);
      const double ready_at = starting == ready_at_.end() ? infinity : *starting;
      if (ready_at <= std::min(time, alarm_)) {
        now_ = ready_at;
      } else if (alarm_ < time || (alarm_ == time && takes_its_ticks)) {
        now_ = alarm_;
        ++played_.wakes;
        resize(autoscaler_.wake(observe(false)));
      } else {
        break;
      }
      review(false);
    }
    now_ = time;
  }

  void review(bool ticks_passed) {
    const Decision decision = autoscaler_.review(observe(ticks_passed));
    // To the microsecond, which stands for the lead that the station gives a tick.
    alarm_ = std::round((origin_ + decision.timer.time / script_.second) * 1e6) / 1e6;
    if (resize(decision.servers)) review(ticks_passed);
  }

  bool resize(Count count) {
    if (count == std::ssize(ready_at_)) return false;
    ready_at_.resize(count, now_ + script_.setup);
    played_.changes.push_back({count, now_});
    return true;
  }

  /// Each replica has one slot.
  [[nodiscard]] Observation observe(bool ticks_passed) const {
    const Count ready = std::ranges::upper_bound(ready_at_, now_) - ready_at_.begin();
    return {.now = (now_ - origin_) * script_.second,
            .instant = instant * script_.second,
            .ticks_passed = ticks_passed,
            .arrivals_ended = has_ended_,
            .present = present_,
            .waiting = std::max<Count>(present_ - ready, 0),
            .ready = ready,
            .not_off = std::ssize(ready_at_)};
  }

  Autoscaler autoscaler_;
  const Script& script_;
  /// Of each replica, oldest first.
  std::vector<double> ready_at_;
  double now_ = 0;
  double origin_ = 0;
  double alarm_ = infinity;
  Count present_ = 0;
  bool has_ended_ = false;
  Played played_;
};

inline Played play(const Policy& policy, const Site& site, const Script& script) {
  return std::visit([&](const auto& one) { return Stage(one, script).play(); }, chosen_autoscaler(policy, site));
}

}  // namespace nstar::core::test
