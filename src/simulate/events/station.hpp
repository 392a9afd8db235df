// The rules of the system: what an arrival, a departure, an abandonment, a retry and a switch each do.
#pragma once

#include "simulate/events/orbit.hpp"
#include "simulate/events/recorder.hpp"
#include "simulate/events/server_pool.hpp"
#include "simulate/events/waiting_room.hpp"

namespace nstar::core {

template <Controller ControllerPart, class Departures, class Parts>
class Station;

/// The parts of a station whose servers need only be counted. The plain fast path has lighter ones, and slots/ heavier.
struct GeneralParts {
  template <class ControllerPart, class Departures, class Parts>
  using StationOf = Station<ControllerPart, Departures, Parts>;
  using TapePart = Tape;
  using OrbitPart = Orbit;
  using RecorderPart = Recorder;
  template <Switching How>
  using Room = WaitingRoom;
  template <class Departures, Switching How>
  using Pool = ServerPool<Departures, How, Departures::can_drain>;
  /// Whether anything but a retry can be set for a time: abandonments, set-ups, the controller, intervals and looks.
  static constexpr bool has_timers = true;
  static constexpr bool sums_work = true;
  /// With slots a service can be slowed or cut short, so a customer is tallied only when it is done.
  static constexpr bool has_slots = false;
};

/// A queue, a pool of servers and its controller, with an orbit and a clock. The event loop says what happens next.
/// A station that derives from this one can replace the rules that it reaches through `self()`.
template <Controller ControllerPart, class Departures, class Parts>
class Station {
 public:
  Station(const ControllerPart& controller, const Prepared& prepared, const Recording& recording, StreamKey key,
          Watcher* watcher)
      : pool(prepared, key, controller.initial_servers(0)),
        orbit(prepared, key),
        recorder(prepared, recording, orbit.skipped_retry_rate(), watcher),
        prepared_(prepared),
        controller_(controller),
        patience_(prepared.patiences.front() ? &*prepared.patiences.front() : nullptr),
        obeys_controller_(prepared.switches),
        patience_key_(key.child(Source::patience)) {}

  static constexpr bool has_replicas = ControllerPart::switching == Switching::replicas;

  typename Parts::template Room<ControllerPart::switching> room;
  typename Parts::template Pool<Departures, ControllerPart::switching> pool;
  typename Parts::OrbitPart orbit;
  typename Parts::RecorderPart recorder;

  [[nodiscard]] double now() const { return state_.now; }
  [[nodiscard]] Count present() const { return state_.present; }
  /// The controller's timer or the pool's, whichever is first.
  [[nodiscard]] Timer switch_timer() const { return switch_timer_; }
  [[nodiscard]] bool at_rest() const { return state_.present == 0 && pool.at_rest(); }
  [[nodiscard]] bool is_full() const { return pool.busy() + room.size() >= capacity_; }
  /// The station is full and off, and nobody can enter or leave to fire a trigger.
  [[nodiscard]] bool is_deadlocked() const {
    return self().is_full() && pool.not_off() == 0 && switch_timer_.time == infinity &&
           room.next_deadline() == infinity && !orbit.exists();
  }
  [[nodiscard]] Levels levels() const {
    const Count busy = pool.busy() + pool.draining();
    return {room.size(), busy, orbit.size(), pool.not_off(), pool.servers(), is_full(), pool.draining()};
  }

  /// Starts the run with servers on, as many as these customers call for.
  void start_on(Count present) { pool.start_with(controller_.initial_servers(std::max<Count>(present, 1))); }
  /// While the servers are held, the controller is not asked, so they stay on.
  void hold(bool is_held) { obeys_controller_ = prepared_.switches && !is_held; }

  /// An event that its lead has put ahead may be a rounding error later than the next one: time never runs back.
  [[gnu::always_inline]] void advance_to(double time) {
    recorder.elapse(std::max(time - state_.now, 0.0), self().levels());
    state_.now = std::max(time, state_.now);
  }

  [[gnu::always_inline]] void arrive(Count id, double service, int type, double coin, bool /*more_follow*/) {
    recorder.arrives(state_.present);
    latest_arrival_ = id;
    latest_coin_ = coin;
    if constexpr (Parts::sums_work) state_.work += service;
    const bool was_empty = state_.present++ == 0;
    self().attempt({id, state_.now, state_.now, service, 0, type, recorder.slice()}, true);
    if (needs_review(was_empty)) review(true);
  }

  [[gnu::always_inline]] void depart() {
    if constexpr (Parts::has_slots) {
      const auto job = pool.end_service(state_.now);
      const Customer& customer = job.customer;
      const double slowed = std::max(state_.now - customer.first_arrival - job.wait, 0.0);
      recorder.completes(customer, job.wait, prepared_.features.has(Feature::slowdown) ? slowed : customer.service);
      leave(customer.service);
      // A stopped replica may have begun to shut down.
      if constexpr (has_replicas) switch_timer_ = pool.next_timer(switch_timer_);
    } else {
      const Departure departure = pool.end_service(state_.now);
      recorder.finishes(departure.type);
      leave(departure.service);
    }
    if (can_serve()) serve_first_in_line();
    if (needs_review(state_.present == 0)) review(false);
  }

  void abandon() {
    const Customer customer = room.take_most_impatient();
    const bool retries = orbit.takes_abandoned(customer);
    recorder.abandons(customer, state_.now, retries);
    retry_or_leave(customer, retries, Sum::abandoned);
    review(true);
  }

  void retry() {
    Customer customer = orbit.take();
    customer.last_entry = state_.now;
    recorder.count(Sum::retries, customer);
    // With exponential delays, a retry at a full station is simulated only if it is one that gives up: see Orbit.
    self().attempt(customer, !orbit.has_one_clock());
    if (needs_review(state_.present == 0)) review(true);
  }

  void fire_switch_timer() {
    if (switch_timer_.kind != Event::setup_end) {
      resize(controller_.wake(observe(false)));
    } else if constexpr (has_replicas) {
      pool.run_timers(state_.now,
                      [&](const Customer& customer, bool is_first_time) { self().cut_short(customer, is_first_time); });
    } else {
      pool.end_setup(state_.now);
    }
    review(false);
  }

  void change_shift(Count servers) {
    const Count slots = places_on_server(prepared_.system);
    capacity_ = (servers > unlimited / slots ? unlimited : servers * slots) + prepared_.system.waiting_room;
    pool.change_shift(servers, state_.now, latest_arrival_);
    if constexpr (Parts::has_slots) pool.follow_shift(state_.now);
  }

  /// Does what the controller decides after a change, and starts the services that this allows.
  [[gnu::noinline]] void review(bool ticks_passed) {
    pool.follow_shift(state_.now);
    if (obeys_controller_) self().consult(ticks_passed);
    if (!self().can_serve()) return;
    while (self().can_serve()) self().serve_first_in_line();
    // A server that has just been taken is no longer due to time out.
    if (needs_review(false)) review(false);
  }

  void end_arrivals() {
    state_.arrivals_ended = true;
    review(true);
  }

  [[gnu::always_inline]] void reset_orbit_clock() {
    if (orbit.has_one_clock()) orbit.reset_clock(state_.now, self().is_full(), latest_arrival_);
  }

  /// Sets the clock to 0, which costs time in proportion to those present. Returns how far it moved.
  [[gnu::always_inline]] double restart_clock() {
    const double by = std::exchange(state_.now, 0);
    if (state_.present > 0) {
      pool.shift_services(by);
      room.shift(by);
      orbit.shift(by);
    }
    recorder.shift(by);
    if constexpr (Parts::has_timers) {
      pool.shift(by);
      controller_.shift(by, state_.instant);
      switch_timer_.time -= by;
      state_.empty_since -= by;
    }
    return by;
  }

 protected:
  using Self = typename Parts::template StationOf<ControllerPart, Departures, Parts>;
  Self& self() { return static_cast<Self&>(*this); }
  [[nodiscard]] const Self& self() const { return static_cast<const Self&>(*this); }

  [[nodiscard]] Count capacity() const { return capacity_; }
  [[nodiscard]] std::uint64_t patience_bits(const Customer& customer) const {
    return patience_key_.draw(customer.id, customer.attempt);
  }

  [[gnu::always_inline]] void consult(bool ticks_passed) {
    const Decision decision = controller_.review(observe(ticks_passed));
    expects(decision.timer.kind == Event::tick || decision.timer.kind == Event::idle_timeout, "a controller's timer");
    resize(decision.servers);
    if constexpr (Parts::has_timers) switch_timer_ = pool.next_timer(decision.timer);
  }

  void cut_short(const Customer& customer, bool is_first_time) {
    recorder.cuts_short(customer, is_first_time);
    room.take_back(customer);
  }

  [[nodiscard]] bool can_serve() const { return room.size() > 0 && pool.has_free_server(); }

  [[nodiscard]] bool needs_review(bool emptiness_changed) const {
    return emptiness_changed ? obeys_controller_ : controller_.heeds(state_.present, pool.is_off());
  }

  [[gnu::always_inline]] Observation observe(bool ticks_passed) {
    Observation seen = state_;
    seen.ticks_passed = ticks_passed;
    seen.waiting = room.size();
    seen.in_orbit = orbit.size();
    pool.show(seen, latest_arrival_, latest_coin_);
    if (seen.is_off && controller_.needs_oldest_arrival()) {
      seen.oldest_arrival = std::min(room.oldest_arrival(!orbit.exists()), orbit.oldest_arrival());
    }
    return seen;
  }

  [[gnu::always_inline]] void resize(Count wanted) {
    if constexpr (has_replicas) {
      if (wanted != pool.replicas()) rescale(wanted);
    } else if (const Count startups = pool.resize(wanted, state_.now, latest_arrival_)) {
      recorder.count_now(Sum::startups, startups);
    }
  }

  /// Also counts the signs of the traps that a result warns of.
  [[gnu::noinline]] void rescale(Count wanted) {
    const Count starting = pool.starting();
    const Count startups = pool.resize(wanted, state_.now, latest_arrival_);
    const Count in_station = state_.present - orbit.size();
    recorder.count_now(Sum::startups, startups);
    recorder.count_now(Sum::stopped_in_set_up, std::max<Count>(starting - pool.starting(), 0));
    recorder.count_now(Sum::zeroed_with_work, Count{wanted == 0 && in_station > 0});
    recorder.count_now(Sum::doubled_for_one, Count{startups > 0 && wanted > 1 && in_station == 1});
  }

  [[gnu::always_inline]] void attempt(const Customer& customer, bool may_retry) {
    if (is_full()) {
      turn_away(customer, may_retry);
    } else if (pool.has_free_server()) {
      serve(customer, customer.attempt == 0 ? 0 : wait_of(customer));
    } else {
      const double patience =
          Parts::has_timers && patience_ != nullptr ? (*patience_)(patience_bits(customer)) : infinity;
      room.enter(customer, state_.now + patience);
    }
  }

  [[gnu::always_inline]] void turn_away(const Customer& customer, bool may_retry) {
    recorder.count(Sum::blocked_attempts, customer);
    retry_or_leave(customer, may_retry && orbit.takes_blocked(customer), Sum::lost);
  }

  void retry_or_leave(const Customer& customer, bool retries, Sum fate) {
    if (retries) return orbit.add(customer, state_.now);
    recorder.count(fate, customer);
    leave(customer.service);
  }

  [[nodiscard]] double wait_of(const Customer& customer) const {
    const double wait = state_.now - customer.first_arrival;
    if (wait > prepared_.instants.no_wait) return wait;
    const bool surely_waited = prepared_.instants.arrivals_are_distinct && customer.id != latest_arrival_;
    return surely_waited ? Instants::least_wait : 0;
  }

  [[gnu::always_inline]] void serve(const Customer& customer, double wait) {
    if constexpr (Parts::has_slots) {
      pool.start_service(customer, wait, state_.now, customer.service);
      recorder.takes_on(customer, state_.now, wait);
    } else {
      pool.start_service({state_.now + customer.service, customer.service, customer.type});
      recorder.starts(customer, state_.now, wait);
    }
  }

  [[gnu::always_inline]] void serve_first_in_line() {
    const Customer customer = room.take_first();
    serve(customer, wait_of(customer));
  }

  [[gnu::always_inline]] void leave(double service) {
    if constexpr (Parts::sums_work) state_.work -= service;
    if (--state_.present > 0) return;
    state_.work = 0;
    state_.empty_since = state_.now;
    recorder.empties(state_.now);
  }

  const Prepared& prepared_;
  /// The clock and the customers present. `observe` fills in the rest.
  Observation state_{.instant = prepared_.instants.width};
  Timer switch_timer_;

 private:
  ControllerPart controller_;
  /// Null if customers wait for ever.
  const Sampler* patience_;
  bool obeys_controller_;
  StreamKey patience_key_;
  Count capacity_ = 0;
  Count latest_arrival_ = -1;
  double latest_coin_ = 0;
};

}  // namespace nstar::core
