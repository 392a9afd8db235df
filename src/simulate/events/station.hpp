// The rules of the system: what an arrival, a departure, an abandonment, a retry and a switch each do.
#pragma once

#include <cmath>

#include "simulate/events/departures.hpp"
#include "simulate/events/fleet.hpp"
#include "simulate/events/orbit.hpp"
#include "simulate/events/recorder.hpp"
#include "simulate/events/waiting_room.hpp"

namespace nstar::core {

/// The station with its orbit and its clock. The event engine decides which event comes next.
template <class Departures, class ServerFleet, Scope S>
class Station {
 public:
  Station(const Prepared& prepared, const Recording& recording, StreamKey key, std::size_t intervals, Watcher* watcher)
      : fleet(prepared, key),
        orbit(prepared, key),
        recorder(prepared, recording, intervals, orbit.skipped_retry_rate(), S),
        prepared_(prepared),
        watcher_(watcher),
        has_orbit_(prepared.system.retrial.has_value()),
        has_patience_(prepared.system.patience.has_value()),
        patience_key_(key.child(Source::patience)),
        shift_end_key_(key.child(Source::shift_end)),
        least_to_switch_on_(least_to_switch_on(prepared)) {}

  Departures departures;
  ServerFleet fleet;
  WaitingRoom room;
  Orbit orbit;
  Recorder recorder;

  [[nodiscard]] bool is_watched() const { return S == Scope::any && watcher_ != nullptr; }
  [[nodiscard]] bool has_orbit() const { return S == Scope::any ? has_orbit_ : S == Scope::plain_with_orbit; }
  [[nodiscard]] double now() const { return now_; }
  [[nodiscard]] Count present() const { return present_; }
  [[nodiscard]] bool at_rest() const { return present_ == 0 && fleet.at_rest(); }
  [[nodiscard]] bool has_free_server() const {
    return busy_on_shift() < (S == Scope::any ? std::min(fleet.ready(), may_serve_) : fleet.ready());
  }
  [[nodiscard]] bool is_full() const { return busy_on_shift() + room.size() >= capacity_; }
  /// The station is full and off, and nobody can enter or leave to fire a trigger.
  [[nodiscard]] bool is_deadlocked() const {
    return is_full() && fleet.not_off() == 0 && fleet.next_time() == infinity && !has_patience_ && !has_orbit_;
  }
  [[nodiscard]] Levels levels() const {
    return {room.size(), busy_, orbit.size(), fleet.not_off(), servers_, is_full(), overtime_};
  }

  /// An event that its lead has put ahead may be a rounding error later than the next one: time never runs back.
  [[gnu::always_inline]] void advance_to(double time) {
    const double duration = std::max(time - now_, 0.0);
    if constexpr (S == Scope::any) {
      recorder.elapse(duration, levels());
    } else {
      recorder.elapse<S>(duration, {busy_ + room.size(), orbit.size(), fleet.ready() > 0});
    }
    if (is_watched()) [[unlikely]] {
      watcher_->passes(duration, {0, static_cast<double>(present_), static_cast<double>(busy_),
                                  static_cast<double>(fleet.not_off())});
    }
    now_ = std::max(time, now_);
  }

  [[gnu::always_inline]] void arrive(Count id, double service, int type, double coin) {
    recorder.arrives(present_);
    latest_arrival_ = id;
    latest_coin_ = coin;
    if (S == Scope::any) work_ += service;
    const bool was_empty = present_++ == 0;
    attempt({id, now_, now_, service, 0, type, S == Scope::any ? recorder.slice() : 0}, true);
    if (fleet_cares(was_empty)) review_fleet(true);
  }

  [[gnu::always_inline]] void depart() {
    const Departure departure = departures.pop();
    --busy_;
    if (S == Scope::any) recorder.finishes(departure.type);
    if (S == Scope::any && departure.is_overtime) {
      --overtime_;
    } else {
      fleet.frees_server(now_);
    }
    leave(departure.service);
    if (room.size() > 0 && has_free_server()) serve_first_in_line();
    if (fleet_cares(present_ == 0)) review_fleet(false);
  }

  void abandon() {
    const Customer customer = room.take_most_impatient();
    recorder.count<S>(Sum::abandoned_attempts, customer);
    if (has_orbit() && orbit.takes_abandoned(customer)) {
      orbit.add(customer, now_);
    } else {
      recorder.count<S>(Sum::abandoned, customer);
      leave(customer.service);
    }
    review_fleet(true);
  }

  void retry() {
    Customer customer = orbit.take();
    customer.last_entry = now_;
    recorder.count<S>(Sum::retries, customer);
    // On the one clock, the only retries at a full station that are simulated are those that give up.
    attempt(customer, !orbit.has_one_clock());
    if (fleet_cares(present_ == 0)) review_fleet(true);
  }

  void fire_fleet_timer() {
    FleetView view = fleet_view(false);
    recorder.count_startups(fleet.fire(view));
    serve_all_that_can();
  }

  /// No service starts until set_servers has said who is on the next shift.
  void await_change_of_shift() { may_serve_ = 0; }

  void set_servers(Count servers) {
    may_serve_ = servers_ = servers;
    capacity_ = servers + prepared_.system.waiting_room;
    // Idle servers go off shift first. Busy ones finish their customers, without holding up those who stay.
    if constexpr (std::is_same_v<Departures, ManyDepartures>) {
      const Count leaving = busy_on_shift() - servers;
      if (leaving <= 0) return;
      departures.mark_overtime(leaving, busy_on_shift(), shift_end_key_.child(latest_arrival_).child(servers));
      overtime_ += leaving;
      fleet.loses_busy(leaving, now_);
    }
  }

  /// After a change that the fleet may have to act on.
  [[gnu::noinline]] void review_fleet(bool timers_passed) {
    FleetView view = fleet_view(timers_passed);
    recorder.count_startups(fleet.review(view));
    serve_all_that_can();
  }

  void end_arrivals() {
    arrivals_ended_ = true;
    review_fleet(true);
  }

  [[gnu::always_inline]] void reset_orbit_clock() {
    if (has_orbit() && orbit.has_one_clock()) orbit.reset_clock(now_, is_full(), latest_arrival_);
  }

  /// Sets the clock to 0, which costs time in proportion to those present. Returns how far it moved.
  [[gnu::always_inline]] double restart_clock() {
    const double by = std::exchange(now_, 0);
    if (present_ > 0) {
      departures.shift(by);
      room.shift(by);
      orbit.shift(by);
    }
    recorder.shift(by);
    if (S != Scope::any) return by;
    fleet.shift(by);
    empty_since_ -= by;
    if (const auto& poll = prepared_.rule.poll) {
      poll_origin_ = std::remainder(poll_origin_ - by, poll->period);
      if (std::abs(poll_origin_) < prepared_.instants.width) poll_origin_ = 0;
    }
    return by;
  }

 private:
  static Count least_to_switch_on(const Prepared& prepared) {
    const SwitchRule& rule = prepared.rule;
    const bool counts_alone = prepared.switches && rule.only_counts() && !prepared.system.policy->per_server;
    return counts_alone && rule.count ? rule.count->levels.n1 : 0;
  }

  [[nodiscard]] Count busy_on_shift() const { return S == Scope::any ? busy_ - overtime_ : busy_; }

  /// Whether the fleet could act on the change that has just come.
  [[nodiscard]] bool fleet_cares(bool emptiness_changed) const {
    return emptiness_changed ? prepared_.switches : fleet.heeds_every_change() && present_ >= least_to_switch_on_;
  }

  [[gnu::always_inline]] void attempt(const Customer& customer, bool may_persist) {
    if (is_full()) {
      block(customer, may_persist);
    } else if (has_free_server()) {
      serve(customer, customer.attempt == 0 ? 0 : wait_of(customer));
    } else {
      const double patience = S == Scope::any && has_patience_
                                  ? prepared_.patience(patience_key_.draw(customer.id, customer.attempt))
                                  : infinity;
      room.enter(customer, now_ + patience);
    }
  }

  void block(const Customer& customer, bool may_persist) {
    recorder.count<S>(Sum::blocked_attempts, customer);
    if (has_orbit() && may_persist && orbit.takes_blocked(customer)) {
      orbit.add(customer, now_);
    } else {
      recorder.count<S>(Sum::lost, customer);
      leave(customer.service);
    }
  }

  [[nodiscard]] double wait_of(const Customer& customer) const {
    const double wait = now_ - customer.first_arrival;
    if (wait > prepared_.instants.no_wait) return wait;
    const bool surely_waited = prepared_.instants.arrivals_are_distinct && customer.id != latest_arrival_;
    return surely_waited ? Instants::least_wait : 0;
  }

  [[gnu::always_inline]] void serve(const Customer& customer, double wait) {
    ++busy_;
    fleet.takes_customer();
    departures.push({now_ + customer.service, customer.service, customer.type});
    recorder.starts<S>(customer, now_, wait);
    if (is_watched()) [[unlikely]] {
      watcher_->starts_service(customer.id, wait);
    }
  }

  [[gnu::always_inline]] void serve_first_in_line() {
    const Customer customer = room.take_first();
    serve(customer, wait_of(customer));
  }

  void serve_all_that_can() {
    if (room.size() == 0 || !has_free_server()) return;
    while (room.size() > 0 && has_free_server()) serve_first_in_line();
    // A server that has just been taken is no longer due to time out.
    if (fleet.heeds_every_change()) review_fleet(false);
  }

  [[gnu::always_inline]] void leave(double service) {
    if (S == Scope::any) work_ -= service;
    if (--present_ > 0) return;
    work_ = 0;
    empty_since_ = now_;
    recorder.empties(now_);
  }

  [[nodiscard]] FleetView fleet_view(bool timers_passed) const {
    FleetView view{.backlog = {.now = now_,
                               .present = present_,
                               .work = work_,
                               .poll_origin = poll_origin_,
                               .timers_passed = timers_passed,
                               .instant = prepared_.instants.width},
                   .servers = servers_,
                   .empty_since = empty_since_,
                   .latest_arrival = latest_arrival_,
                   .latest_coin = latest_coin_,
                   .arrivals_ended = arrivals_ended_};
    if (S == Scope::any && prepared_.rule.oldest_wait && fleet.not_off() <= prepared_.rule.scaling.min_servers) {
      view.backlog.oldest_arrival = std::min(room.oldest_arrival(!has_orbit()), orbit.oldest_arrival());
    }
    return view;
  }

  const Prepared& prepared_;
  Watcher* watcher_;
  bool has_orbit_;
  bool has_patience_;
  StreamKey patience_key_;
  StreamKey shift_end_key_;
  Count least_to_switch_on_;
  double now_ = 0;
  Count servers_ = 0;
  Count may_serve_ = 0;
  Count capacity_ = 0;
  Count present_ = 0;
  Count busy_ = 0;
  /// Those of the busy whose shift has ended.
  Count overtime_ = 0;
  double work_ = 0;
  double empty_since_ = 0;
  double poll_origin_ = 0;
  Count latest_arrival_ = -1;
  double latest_coin_ = 0;
  bool arrivals_ended_ = false;
};

}  // namespace nstar::core
