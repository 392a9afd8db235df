// Servers with slots that are always on, or that switch together above a number that are kept warm.
#pragma once

#include "simulate/events/slots/pool.hpp"

namespace nstar::core {

/// To want `unlimited` is to switch on. Any other number is the warm servers, which a schedule may change: a rise takes
/// one start-up and one set-up, and a fall stops servers as they become idle. Under `off_at` a fall stops busy ones
/// too, which are paid until they have finished.
class JointPool : public SlotPool {
 public:
  JointPool(const Prepared& prepared, StreamKey key, Count warm)
      : SlotPool(prepared, key, SlotServers::Tie::oldest), stops_busy_(prepared.features.has(Feature::off_at)) {
    start_with(prepared.switches ? warm : unlimited);
  }

  [[nodiscard]] Count not_off() const { return std::min(level_ + (stops_busy_ ? servers_.stopped() : 0), servers()); }
  [[nodiscard]] bool is_off() const { return !is_on_; }
  [[nodiscard]] bool at_rest() const { return (!is_on_ && setups_.empty()) || !prepared_.switches; }

  [[nodiscard]] Timer next_timer(const Timer& other) const {
    double first = infinity;
    for (const Setup& setup : setups_) first = std::min(first, setup.end);
    return first_of(other, first);
  }

  void show(Observation& seen, Count latest_arrival, double latest_coin) {
    seen.is_off = is_off();
    show_counts(seen, not_off(), !setups_.empty());
    memory_.show(seen, latest_arrival, latest_coin);
  }

  void start_with(Count wanted) {
    ready_level_ = level_ = std::max(level_, std::min(wanted, prepared_.system.servers));
    is_on_ = is_on_ || wanted == unlimited;
  }

  Count resize(Count wanted, double now, Count latest_arrival) {
    if (std::exchange(is_on_, wanted == unlimited) && !is_on_) memory_.note_switch_off(now);
    const Count level = std::min(wanted, prepared_.system.servers);
    if (level == level_) return 0;
    const bool rises = level > level_;
    if (rises) {
      raise_to(level, now, latest_arrival);
    } else {
      lower_to(stops_busy_ ? level : std::max(level, servers_.ready_and_busy()));
    }
    follow_shift(now);
    return Count{rises};
  }

  void end_setup(double now) {
    const auto has_ended = [&](const Setup& setup) { return has_run_out(setup.end, now); };
    for (const Setup& setup : setups_) ready_level_ += has_ended(setup) ? setup.servers : 0;
    std::erase_if(setups_, has_ended);
  }

  void follow_shift(double /*now*/) {
    const Count missing = std::min(ready_level_, servers()) - servers_.ready();
    if (missing > 0) servers_.add_spare(stops_busy_ ? missing - servers_.revive(missing) : missing);
    if (missing < 0) servers_.stop_least_busy(-missing);
  }

  void shift(double by) {
    memory_.shift(by);
    for (Setup& setup : setups_) setup.end -= by;
  }

 private:
  struct Setup {
    double end = 0;
    Count servers = 0;
  };

  void raise_to(Count level, double now, Count latest_arrival) {
    const Count added = level - std::exchange(level_, level);
    if (prepared_.has_setup) {
      setups_.push_back(
          {now + (is_on_ ? memory_.joint_setup(latest_arrival) : memory_.single_setup(latest_arrival)), added});
    } else {
      ready_level_ += added;
    }
  }

  /// Those in set-up go first.
  void lower_to(Count level) {
    Count excess = std::exchange(level_, level) - level;
    while (excess > 0 && !setups_.empty()) {
      const Count dropped = std::min(excess, setups_.back().servers);
      excess -= dropped;
      setups_.back().servers -= dropped;
      if (setups_.back().servers == 0) setups_.pop_back();
    }
    ready_level_ -= excess;
  }

  bool stops_busy_;
  bool is_on_ = false;
  /// The servers that would be paid, and those that would be ready, if all were on shift.
  Count level_ = 0;
  Count ready_level_ = 0;
  /// The latest is last.
  std::vector<Setup> setups_;
};

}  // namespace nstar::core
