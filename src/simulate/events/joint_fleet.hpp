// Servers that switch on and off together, beside those that never switch off.
#pragma once

#include "simulate/events/fleet.hpp"

namespace nstar::core {

class JointFleet : public Fleet {
 public:
  JointFleet(const Prepared& prepared, StreamKey key)
      : Fleet(prepared, key), state_(prepared.switches ? State::off : State::on) {}

  void start_on(Count /*present*/) { state_ = State::on; }
  /// While they are held, servers that are on stay on.
  void hold_on(bool is_held) { is_held_ = is_held; }
  [[nodiscard]] bool heeds_every_change() const { return state_ == State::off; }
  [[nodiscard]] bool at_rest() const { return state_ == State::off || !prepared_.switches; }
  void takes_customer() {}
  void frees_server(double /*now*/) {}
  void loses_busy(Count /*servers*/, double /*now*/) {}
  void shift(double by) { shift_shared(by); }

  Count review(FleetView& view) {
    Count startups = 0;
    if (state_ == State::off) {
      const double time = switch_on_time(view);
      set_timer(time, prepared_.instants.lead(Instants::timer));
      if (is_due(time, view.backlog)) startups = switch_on(view);
    }
    if (state_ == State::on && prepared_.switches && !is_held_) watch_for_idleness(view);
    count_servers(view.servers);
    return startups;
  }

  Count fire(FleetView& view) {
    Count startups = 0;
    if (state_ == State::off) {
      startups = switch_on(view);
    } else if (state_ == State::setting_up) {
      state_ = State::on;
    } else {
      switch_off(view.backlog.now);
    }
    return startups + review(view);
  }

 private:
  enum class State { off, setting_up, on };

  Count switch_on(const FleetView& view) {
    state_ = prepared_.has_setup ? State::setting_up : State::on;
    if (prepared_.has_setup) {
      set_timer(view.backlog.now + prepared_.setup(setup_key_.draw(first_after_off_.value_or(0), 0)), setup_lead_);
    }
    return 1;
  }

  void switch_off(double now) {
    state_ = State::off;
    note_switch_off(now);
    set_timer(infinity, 0);
  }

  void watch_for_idleness(const FleetView& view) {
    const double now = view.backlog.now;
    set_timer(view.backlog.present == 0 ? rule_.idle_timeout.expires_at(view.empty_since, now) : infinity,
              timeout_lead_);
    if (next_time() <= now) switch_off(now);
  }

  void count_servers(Count servers) {
    const Count warm = std::min(rule_.scaling.min_servers, servers);
    ready_ = state_ == State::on ? servers : warm;
    not_off_ = state_ == State::off ? warm : servers;
  }

  State state_;
  bool is_held_ = false;
};

}  // namespace nstar::core
