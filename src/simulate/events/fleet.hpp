// Which servers are on. The two fleets, all together and one by one, share this state and one interface:
//
//   start_on(present)       puts the servers on at time 0
//   heeds_every_change()    false while only the system emptying, or no longer being empty, could matter
//   review(view)            after a change in the system; sets the timer, and switches whatever is due at once
//   fire(view)              at the timer
//   takes_customer(), frees_server(now), loses_busy(servers, now)
//   at_rest()               with nobody present: as at the start of a run
//
// review and fire return the number of start-ups to charge.
#pragma once

#include "simulate/prepared.hpp"

namespace nstar::core {

/// What a fleet sees of the system. The backlog's fields about switching are the fleet's to fill in.
struct FleetView {
  Backlog backlog;
  Count servers = 0;
  double empty_since = 0;
  Count latest_arrival = 0;
  double latest_coin = 0;
  /// No more will come, so whoever is left is switched on for.
  bool arrivals_ended = false;
};

class Fleet {
 public:
  Fleet(const Prepared& prepared, StreamKey key)
      : prepared_(prepared), rule_(prepared.rule), setup_key_(key.child(Source::setup)) {
    if (prepared.has_setup) setup_lead_ = prepared.instants.lead(Instants::setup_end, *prepared.system.policy->setup);
    // A time-out of 0 falls on the end of a service, and is as exact as that is.
    if (rule_.idle_timeout.length > 0 || prepared.instants.service_lead > 0) {
      timeout_lead_ = prepared.instants.lead(Instants::idle_timeout);
    }
  }

  /// Servers that can serve, busy or not.
  [[nodiscard]] Count ready() const { return ready_; }
  [[nodiscard]] Count not_off() const { return not_off_; }
  [[nodiscard]] double next_time() const { return timer_; }
  [[nodiscard]] double lead() const { return timer_lead_; }

 protected:
  void set_timer(double time, double lead) {
    timer_ = time;
    timer_lead_ = lead;
  }

  void note_switch_off(double now) {
    off_since_ = now;
    first_after_off_.reset();
  }

  /// When the triggers fire, for servers that are off.
  double switch_on_time(FleetView& view) {
    Backlog& backlog = view.backlog;
    if (backlog.present == 0) return infinity;
    if (!first_after_off_) {
      first_after_off_ = view.latest_arrival;
      coin_ = view.latest_coin;
    }
    backlog.coin = coin_;
    backlog.off_since = off_since_;
    return view.arrivals_ended ? backlog.now : rule_.switch_on_time(backlog);
  }

  /// A switch-on that is due now still waits for the events of this instant that outrank it.
  static bool is_due(double time, const Backlog& backlog) { return time <= backlog.now && backlog.timers_passed; }

  void shift_shared(double by) {
    timer_ -= by;
    off_since_ -= by;
  }

  const Prepared& prepared_;
  const SwitchRule& rule_;
  StreamKey setup_key_;
  double setup_lead_ = 0;
  double timeout_lead_ = 0;
  Count ready_ = 0;
  Count not_off_ = 0;
  /// The first customer since the switch-off: its coin picks the threshold.
  std::optional<Count> first_after_off_;

 private:
  double timer_ = infinity;
  double timer_lead_ = 0;
  double off_since_ = 0;
  double coin_ = 0;
};

}  // namespace nstar::core
