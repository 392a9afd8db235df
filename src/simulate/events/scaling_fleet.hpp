// Servers that switch on and off one by one, as an autoscaler's do.
#pragma once

#include <deque>

#include "simulate/events/fleet.hpp"
#include "simulate/events/min_heap.hpp"

namespace nstar::core {

class ScalingFleet : public Fleet {
 public:
  ScalingFleet(const Prepared& prepared, StreamKey key) : Fleet(prepared, key) {
    add_ready(rule_.scaling.min_servers, 0);
  }

  void start_on(Count present) {
    add_ready(rule_.scaling.wanted(std::max<Count>(present, 1), prepared_.system.servers) - ready_, 0);
  }
  [[nodiscard]] static bool heeds_every_change() { return true; }
  [[nodiscard]] bool at_rest() const { return not_off_ == ready_ && ready_ <= rule_.scaling.min_servers; }

  /// A customer takes the server that became idle last, which lets the others time out.
  void takes_customer() { idle_since_.pop_back(); }
  void frees_server(double now) { idle_since_.push_back(now); }

  /// Their shift has ended.
  void loses_busy(Count servers, double now) {
    ready_ -= servers;
    not_off_ -= servers;
    if (not_off_ == 0) note_switch_off(now);
  }

  void shift(double by) {
    shift_shared(by);
    for (double& since : idle_since_) since -= by;
    setups_.change_all([&](SetupEnd& end) { end.time -= by; });
  }

  Count review(FleetView& view) {
    const Backlog& backlog = view.backlog;
    const Count wanted = rule_.scaling.wanted(backlog.present, view.servers);
    retire_off_shift(view);
    Count startups = 0;
    double growth_time = not_off_ < wanted ? time_to_grow(view) : infinity;
    if (is_due(growth_time, backlog)) {
      startups = switch_on(wanted - not_off_, view);
      growth_time = infinity;
    }
    action_ = Action::grow;
    set_timer(growth_time, prepared_.instants.lead(Instants::timer));
    if (not_off_ > wanted && ready_ > rule_.scaling.min_servers && !idle_since_.empty()) {
      propose(Action::shrink, rule_.idle_timeout.expires_at(idle_since_.front(), backlog.now), timeout_lead_);
    }
    propose(Action::finish_setup, setups_.next_time(), setup_lead_);
    return startups;
  }

  Count fire(FleetView& view) {
    const double now = view.backlog.now;
    Count startups = 0;
    if (action_ == Action::grow) {
      startups = switch_on(rule_.scaling.wanted(view.backlog.present, view.servers) - not_off_, view);
    } else if (action_ == Action::shrink) {
      switch_off_longest_idle(now);
    } else {
      setups_.pop();
      --not_off_;
      add_ready(1, now);
    }
    return startups + review(view);
  }

 private:
  enum class Action { grow, shrink, finish_setup };
  struct SetupEnd {
    double time = 0;
    bool operator<(const SetupEnd& other) const { return time < other.time; }
  };

  void propose(Action action, double time, double lead_of_action) {
    if (time == infinity || time - lead_of_action > next_time() - lead()) return;
    action_ = action;
    set_timer(time, lead_of_action);
  }

  double time_to_grow(FleetView& view) {
    if (not_off_ == 0 && rule_.scaling.min_servers == 0) return switch_on_time(view);
    return view.arrivals_ended ? view.backlog.now : rule_.seen_at(view.backlog.now, view.backlog);
  }

  void add_ready(Count servers, double now) {
    ready_ += servers;
    not_off_ += servers;
    idle_since_.insert(idle_since_.end(), static_cast<std::size_t>(servers), now);
  }

  Count switch_on(Count servers, const FleetView& view) {
    const double now = view.backlog.now;
    if (!prepared_.has_setup) {
      add_ready(servers, now);
      return servers;
    }
    if (setups_of_ != view.latest_arrival) setups_drawn_ = 0;
    setups_of_ = view.latest_arrival;
    for (Count i = 0; i < servers; ++i)
      setups_.push({now + prepared_.setup(setup_key_.draw(setups_of_, setups_drawn_++))});
    not_off_ += servers;
    return servers;
  }

  void switch_off_longest_idle(double now) {
    idle_since_.pop_front();
    --ready_;
    if (--not_off_ == 0) note_switch_off(now);
  }

  void retire_off_shift(const FleetView& view) {
    while (ready_ > view.servers && !idle_since_.empty()) switch_off_longest_idle(view.backlog.now);
  }

  /// Oldest first.
  std::deque<double> idle_since_;
  MinHeap<SetupEnd> setups_;
  Action action_ = Action::grow;
  Count setups_of_ = -1;
  Count setups_drawn_ = 0;
};

}  // namespace nstar::core
