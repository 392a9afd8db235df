// The time as an autoscaler keeps it: in seconds from the start of the run, whatever the unit of the station's clock
// and however often that is set back.
#pragma once

#include <algorithm>
#include <cmath>

#include "policies/controller.hpp"

namespace nstar::core {

/// A count from a number that is not negative, with the fraction dropped. Too much to count is `unlimited`.
inline Count round_down(double value) {
  return value < static_cast<double>(unlimited) ? static_cast<Count>(value) : unlimited;
}

/// The same, with any fraction rounded up.
inline Count round_up(double value) {
  const Count whole = round_down(value);
  return whole < unlimited && static_cast<double>(whole) < value ? whole + 1 : whole;
}

/// The ticks of a loop, numbered from 0. Tick number `unlimited` never comes.
struct Cadence {
  double first = 0;
  double period = 1;

  [[nodiscard]] double time_of(Count tick) const {
    return tick < unlimited ? first + static_cast<double>(tick) * period : infinity;
  }
  /// How many ticks come no later than this.
  [[nodiscard]] Count ticks_through(double time) const {
    return time < first ? 0 : round_down((time - first) / period) + 1;
  }
  /// The fewest periods that last this long. Settings are whole microseconds, in which the division is exact.
  [[nodiscard]] Count periods_in(double duration) const {
    return round_up(std::round(duration * 1e6) / std::round(period * 1e6));
  }
};

/// An autoscaler sets the alarm for the first tick that may change the count, and catches up on those before it later.
class AlarmClock {
 public:
  /// `second` is one second on the station's clock.
  explicit AlarmClock(double second) : second_(second), seconds_per_unit_(1 / second) {}

  /// A reading within rounding error of a whole second is that second.
  [[nodiscard]] double now(const Observation& seen) const {
    return whole_ + snapped(fraction_ + seen.now * seconds_per_unit_, seen.instant);
  }
  [[nodiscard]] double alarm() const { return alarm_; }

  /// Ticks up to this time have had their turn. The tick of the alarm has not, until it wakes the controller.
  [[nodiscard]] double passed(const Observation& seen) const {
    const double time = whole_ + (fraction_ + seen.now * seconds_per_unit_);
    const double margin = slack(time, seen.instant);
    return std::min(seen.ticks_passed ? time + margin : time - margin, alarm_ - margin);
  }
  /// The ticks after `just_before_alarm`, and up to `just_after_alarm`, share the alarm's instant.
  [[nodiscard]] double just_before_alarm(const Observation& seen) const { return alarm_ - slack(alarm_, seen.instant); }
  [[nodiscard]] double just_after_alarm(const Observation& seen) const { return alarm_ + slack(alarm_, seen.instant); }

  /// Returns the alarm as a timer on the station's clock.
  Timer set_alarm(double time, const Observation& seen) {
    alarm_ = time;
    return {std::max(seen.now, (time - whole_ - fraction_) * second_)};
  }

  /// Whole seconds are summed apart from the fraction, so rounding errors do not build up.
  void shift(double by, double instant) {
    const double seconds = snapped(fraction_ + by * seconds_per_unit_, instant);
    const auto whole = static_cast<double>(round_down(seconds));
    whole_ += whole;
    fraction_ = seconds - whole;
  }

 private:
  /// An instant in seconds. It is never less than the rounding error of a reading, nor near a period.
  [[nodiscard]] double slack(double reading, double instant) const {
    return std::max(std::clamp(instant * seconds_per_unit_, 1e-9, 1e-3), reading * 0x1p-50);
  }
  [[nodiscard]] double snapped(double seconds, double instant) const {
    const auto nearest = static_cast<double>(round_down(seconds + 0.5));
    return std::abs(seconds - nearest) <= slack(whole_ + seconds, instant) ? nearest : seconds;
  }

  double second_;
  double seconds_per_unit_;
  /// When the station's clock read 0.
  double whole_ = 0;
  double fraction_ = 0;
  double alarm_ = 0;
};

}  // namespace nstar::core
