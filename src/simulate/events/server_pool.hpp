// The servers: which are on shift, in set-up, idle, busy or draining. A controller says only how many it wants.
#pragma once

#include <deque>

#include "simulate/events/departures.hpp"
#include "simulate/events/min_heap.hpp"
#include "simulate/events/switch_memory.hpp"

namespace nstar::core {

/// A busy server that is stopped, or whose shift ends, drains: it leaves the counts, but finishes its customer.
template <class Departures, Switching How, bool CanDrain>
class ServerPool {
 public:
  static constexpr bool singly = How == Switching::singly;

  ServerPool(const Prepared& prepared, StreamKey key, Count warm)
      : prepared_(prepared),
        memory_(prepared, key),
        drain_key_(key.child(Source::shift_end)),
        warm_(warm),
        is_on_(!prepared.switches) {
    start_with(warm);
  }

  [[nodiscard]] Count servers() const { return servers_; }
  [[nodiscard]] Count not_off() const { return not_off_; }
  [[nodiscard]] Count busy() const { return busy_; }
  [[nodiscard]] Count draining() const { return CanDrain ? draining_ : 0; }
  [[nodiscard]] bool has_free_server() const { return busy_ < usable_; }
  [[nodiscard]] double next_departure() const { return departures_.next_time(); }
  [[nodiscard]] bool is_off() const { return singly ? not_off_ == 0 && servers_ > 0 : !is_on_; }
  /// Whether, with nobody present, the servers are as at the start of a run.
  [[nodiscard]] bool at_rest() const {
    return singly ? not_off_ == ready_ && ready_ <= warm_ : !is_on_ || !prepared_.switches;
  }
  /// The given timer, unless a set-up ends first.
  [[nodiscard]] Timer next_timer(const Timer& other) const {
    return setups_.size() > 0 ? prepared_.instants.first(other, setups_.top()) : other;
  }

  /// Fills in what a controller sees of the servers.
  [[gnu::always_inline]] void show(Observation& seen, Count latest_arrival, double latest_coin) {
    seen.is_off = is_off();
    memory_.show(seen, latest_arrival, latest_coin);
    seen.servers = servers_;
    seen.ready = ready_;
    seen.not_off = not_off_;
    seen.is_setting_up = setups_.size() > 0;
    if constexpr (singly) seen.idle_since = idle_since_.empty() ? infinity : idle_since_.front();
  }

  /// A customer takes the server that became idle last, which lets the others time out.
  [[gnu::always_inline]] void start_service(const Departure& departure) {
    ++busy_;
    if constexpr (singly) idle_since_.pop_back();
    departures_.push(departure);
  }

  [[gnu::always_inline]] Departure end_service(double now) {
    const Departure departure = departures_.pop();
    if (CanDrain && departure.is_draining) [[unlikely]] {
      --draining_;
    } else {
      --busy_;
      if constexpr (singly) idle_since_.push_back(now);
    }
    return departure;
  }

  /// Makes servers ready at time 0, with no set-up and no charge.
  void start_with(Count wanted) {
    if constexpr (singly) add_ready(std::min(wanted, prepared_.system.servers) - ready_, 0);
    is_on_ = is_on_ || wanted > warm_;
  }

  /// Switches servers on or off, and returns the start-ups to charge. Where they switch singly, the longest idle stop
  /// first, and then busy ones chosen at random. A set-up always runs to its end.
  [[gnu::always_inline]] Count resize(Count wanted, double now, Count latest_arrival) {
    if constexpr (singly) {
      if (wanted == not_off_) return 0;
      while (not_off_ > wanted && !idle_since_.empty()) stop_longest_idle(now);
      if (ready_ > wanted) drain_down_to(wanted, now, latest_arrival);
      const Count startups = std::max<Count>(std::min(wanted, servers_) - not_off_, 0);
      start_singly(startups, now, latest_arrival);
      return startups;
    } else {
      if (is_on_ == (wanted > warm_)) return 0;
      is_on_ = !is_on_;
      if (!is_on_) memory_.note_switch_off(now);
      if (is_on_ && prepared_.has_setup) begin_setup(now + memory_.joint_setup(latest_arrival));
      follow_shift(now);
      return Count{is_on_};
    }
  }

  void end_setup(double now) {
    setups_.pop();
    if constexpr (singly) add_ready(1, now);
  }

  /// No service starts until change_shift has said who is on the next shift.
  void await_change_of_shift() { usable_ = may_serve_ = 0; }

  /// Idle servers go off shift first, in follow_shift. Busy ones drain, without holding up those who stay.
  void change_shift(Count servers, double now, Count latest_arrival) {
    may_serve_ = servers_ = servers;
    set_ready(ready_);
    if constexpr (CanDrain) {
      if (busy_ > servers) drain_down_to(servers, now, latest_arrival);
    }
  }

  /// Brings the counts into line with the shift.
  [[gnu::always_inline]] void follow_shift(double now) {
    if constexpr (singly) {
      while (ready_ > servers_ && !idle_since_.empty()) stop_longest_idle(now);
    } else {
      not_off_ = is_on_ ? servers_ : std::min(warm_, servers_);
      set_ready(setups_.size() == 0 ? not_off_ : std::min(warm_, servers_));
    }
  }

  void shift_services(double by) { departures_.shift(by); }

  /// Moves all the times but the departures.
  void shift(double by) {
    memory_.shift(by);
    setups_.change_all([&](Timer& end) { end.time -= by; });
    if constexpr (singly) {
      for (double& since : idle_since_) since -= by;
    }
  }

 private:
  void set_ready(Count ready) {
    ready_ = ready;
    usable_ = std::min(ready, may_serve_);
  }

  void add_ready(Count servers, double now) {
    set_ready(ready_ + servers);
    not_off_ = ready_ + static_cast<Count>(setups_.size());
    idle_since_.insert(idle_since_.end(), static_cast<std::size_t>(servers), now);
  }

  void remove_ready(Count servers, double now) {
    set_ready(ready_ - servers);
    not_off_ -= servers;
    if (singly && not_off_ == 0) memory_.note_switch_off(now);
  }

  void begin_setup(double end) { setups_.push({end, Event::setup_end}); }

  void start_singly(Count servers, double now, Count latest_arrival) {
    if (!prepared_.has_setup) return add_ready(servers, now);
    for (Count i = 0; i < servers; ++i) begin_setup(now + memory_.single_setup(latest_arrival));
    not_off_ += servers;
  }

  void stop_longest_idle(double now) {
    idle_since_.pop_front();
    remove_ready(1, now);
  }

  void drain_down_to(Count staying, double now, Count latest_arrival) {
    const Count leaving = busy_ - staying;
    departures_.mark_draining(leaving, busy_, drain_key_.child(latest_arrival).child(staying));
    busy_ = staying;
    draining_ += leaving;
    remove_ready(leaving, now);
  }

  Departures departures_;
  const Prepared& prepared_;
  SwitchMemory memory_;
  StreamKey drain_key_;
  Count warm_;
  Count servers_ = 0;
  Count may_serve_ = 0;
  Count not_off_ = 0;
  Count ready_ = 0;
  /// The lesser of ready_ and may_serve_.
  Count usable_ = 0;
  Count busy_ = 0;
  Count draining_ = 0;
  MinHeap<Timer> setups_;
  /// For servers that switch together: whether they are on or in set-up.
  bool is_on_;
  /// For those that switch singly: the idle, oldest first.
  std::conditional_t<singly, std::deque<double>, std::monostate> idle_since_;
};

}  // namespace nstar::core
