// Servers with slots that switch one by one, where the longest idle stops first.
#pragma once

#include <deque>

#include "simulate/events/slots/pool.hpp"

namespace nstar::core {

class SinglePool : public SlotPool {
 public:
  SinglePool(const Prepared& prepared, StreamKey key, Count warm)
      : SlotPool(prepared, key, SlotServers::Tie::last_idle), warm_(warm), timeouts_(key.child(Source::idle_timeout)) {
    start_with(warm);
  }

  [[nodiscard]] Count not_off() const { return servers_.ready() + static_cast<Count>(setups_.size()); }
  [[nodiscard]] bool is_off() const { return not_off() == 0 && servers() > 0; }
  [[nodiscard]] bool at_rest() const { return setups_.size() == 0 && servers_.ready() <= warm_; }
  [[nodiscard]] Timer next_timer(const Timer& other) const { return first_of(other, setups_.next_time()); }

  void show(Observation& seen, Count latest_arrival, double latest_coin) {
    seen.is_off = is_off();
    seen.idle_since = idle_.empty() ? infinity : longest_idle()->since;
    latest_arrival_ = latest_arrival;
    show_counts(seen, not_off(), setups_.size() > 0);
    memory_.show(seen, latest_arrival, latest_coin);
  }

  /// Of the idle servers, routing always takes the one that became idle last.
  [[gnu::always_inline]] void start_service(const Customer& customer, double wait, double now, double work) {
    if (servers_.start(customer, wait, now, work)) idle_.pop_back();
  }

  [[gnu::always_inline]] Job end_service(double now) {
    const SlotServers::Finished finished = servers_.finish(now);
    if (finished.is_idle && finished.state == SlotServers::State::ready) note_idle(finished.server, now);
    return finished.job;
  }

  void start_with(Count wanted) {
    while (servers_.ready() < std::min(wanted, prepared_.system.servers)) add_ready(0);
  }

  /// A set-up always runs to its end.
  Count resize(Count wanted, double now, Count latest_arrival) {
    while (not_off() > wanted && !idle_.empty()) stop_longest_idle(now);
    stop_down_to(wanted, now);
    const Count startups = std::max<Count>(std::min(wanted, servers()) - not_off(), 0);
    for (Count i = 0; i < startups; ++i) {
      if (prepared_.has_setup) {
        setups_.push({now + memory_.single_setup(latest_arrival)});
      } else {
        add_ready(now);
      }
    }
    return startups;
  }

  void end_setup(double now) {
    for (; has_run_out(setups_.next_time(), now); setups_.pop()) add_ready(now);
  }

  void follow_shift(double now) { stop_down_to(servers(), now); }

  void shift(double by) {
    memory_.shift(by);
    setups_.change_all([&](Timer& end) { end.time -= by; });
    for (Idle& idle : idle_) idle.since -= by;
  }

 private:
  struct Idle {
    SlotServers::Id server = 0;
    double since = 0;
  };

  /// A server with a random time-out counts as idle only once that is over, and the controller then adds none.
  [[gnu::always_inline]] void note_idle(SlotServers::Id server, double now) {
    idle_.push_back(
        {server, prepared_.idle_timeout ? now + (*prepared_.idle_timeout)(timeouts_.next(latest_arrival_)) : now});
  }

  [[nodiscard]] std::deque<Idle>::iterator longest_idle() {
    return prepared_.idle_timeout ? std::ranges::min_element(idle_, {}, &Idle::since) : idle_.begin();
  }

  void add_ready(double now) {
    note_idle(servers_.add_starting(), now);
    servers_.make_ready(idle_.back().server);
  }

  void stop_longest_idle(double now) {
    const auto longest = longest_idle();
    servers_.stop(longest->server);
    idle_.erase(longest);
    if (not_off() == 0) memory_.note_switch_off(now);
  }

  void stop_down_to(Count ready, double now) {
    while (servers_.ready() > ready && !idle_.empty()) stop_longest_idle(now);
    if (servers_.ready() <= ready) return;
    servers_.stop_least_busy(servers_.ready() - ready);
    if (not_off() == 0) memory_.note_switch_off(now);
  }

  Count warm_;
  KeyedDraws timeouts_;
  Count latest_arrival_ = -1;
  MinHeap<Timer> setups_;
  /// In the order in which they became idle.
  std::deque<Idle> idle_;
};

}  // namespace nstar::core
