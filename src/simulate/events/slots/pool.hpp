// What the three pools of servers with slots share. Each offers a station the interface of ServerPool.
#pragma once

#include "simulate/events/slots/servers.hpp"
#include "simulate/events/switch_memory.hpp"

namespace nstar::core {

class SlotPool {
 public:
  SlotPool(const Prepared& prepared, StreamKey key, SlotServers::Tie tie)
      : prepared_(prepared), servers_(prepared.system, tie), memory_(prepared, key) {}

  [[nodiscard]] Count servers() const { return on_shift_; }
  /// These two count customers: those on servers that are paid, and those who keep a server past its shift.
  [[nodiscard]] Count busy() const { return servers_.customers() - draining(); }
  [[nodiscard]] Count draining() const { return servers_.customers_on_stopped(); }
  [[nodiscard]] bool has_free_server() const { return servers_.has_free_slot() && !awaits_shift_; }
  [[nodiscard]] double next_departure() const { return servers_.next_departure(); }

  [[gnu::always_inline]] void start_service(const Customer& customer, double wait, double now, double work) {
    servers_.start(customer, wait, now, work);
  }
  [[gnu::always_inline]] Job end_service(double now) { return servers_.finish(now).job; }

  void let_wear(const Wear& wear) { servers_.let_wear(wear); }
  [[nodiscard]] Count down() const { return servers_.down(); }
  bool fails_or_mends(double now) { return servers_.fails_or_mends(now); }
  [[nodiscard]] bool can_put_out_below(int type) const { return !awaits_shift_ && servers_.least_urgent().type > type; }
  Job put_out_for(const Job& urgent, double now) { return servers_.put_out_for(urgent, now); }

  void await_change_of_shift() { awaits_shift_ = true; }
  /// Servers leave in follow_shift.
  void change_shift(Count servers, double /*now*/, Count /*latest_arrival*/) {
    on_shift_ = servers;
    awaits_shift_ = false;
  }

  void shift_services(double by) { servers_.shift(by); }

 protected:
  /// The given timer, unless one of the pool's own comes first.
  [[nodiscard]] Timer first_of(const Timer& other, double own_time) const {
    return own_time < infinity ? prepared_.instants.first(other, Timer{own_time, Event::setup_end}) : other;
  }
  /// All of a pool's timers at one instant run out together, so that routing can choose among the new servers.
  [[nodiscard]] bool has_run_out(double time, double now) const {
    return time <= now + prepared_.instants.lead(Event::setup_end);
  }

  void show_counts(Observation& seen, Count not_off, bool is_setting_up) const {
    seen.servers = on_shift_;
    seen.ready = servers_.ready();
    seen.not_off = not_off;
    seen.is_setting_up = is_setting_up;
  }

  const Prepared& prepared_;
  SlotServers servers_;
  SwitchMemory memory_;

 private:
  Count on_shift_ = 0;
  /// Nobody is served before the first shift has been set, nor at the instant of a change until it is made.
  bool awaits_shift_ = true;
};

}  // namespace nstar::core
