// Puts a station's events in order, and opens and closes the window that is measured.
#pragma once

#include "fields/limits.hpp"
#include "simulate/events/calendar.hpp"
#include "simulate/events/station.hpp"

namespace nstar::core {

template <Controller ControllerPart, class Departures = ManyDepartures, class Parts = GeneralParts>
class EventLoop {
 public:
  EventLoop(const ControllerPart& controller, const Prepared& prepared, const Recording& recording,
            const Replication& replication, Watcher* watcher)
      : prepared_(prepared),
        instants_(prepared.instants),
        recording_(recording),
        window_(replication.window),
        intervals_(prepared.system),
        rota_(prepared.rota),
        looks_(recording.transient),
        look_changes_(replication.looks != nullptr ? *replication.looks : own_look_changes_),
        is_steady_(!intervals_.exist() && !rota_.exists() && !is_finite_run(prepared.system) && !recording.transient),
        tape_(prepared.recipe, replication.key, is_steady_ ? window_.warm_up : 0, prepared.needs_coins),
        station_(controller, prepared, recording, replication.key, watcher),
        controls_(prepared.controls, recording),
        next_edge_(is_steady_ ? window_.warm_up : unlimited) {
    if (ControllerPart::switching != Switching::together) window_.held_on = 0;  // only joint servers can be held on
  }

  /// Inlined into a caller that holds several loops, it runs a tenth slower.
  [[gnu::noinline]] Outcome run() {
    start();
    TapeBlock block;
    std::size_t row = 0;
    for (double next_arrival = tape_.first_gap(); run_until(next_arrival); ++row, ++arrivals_) {
      if (row == block.size) [[unlikely]] {
        if (!between_blocks()) break;
        tape_.read(block);
        row = 0;
      }
      if (arrivals_ >= next_edge_ && !pass_edge()) [[unlikely]] {
        break;
      }
      arrive(block, row);
      next_arrival = station_.now() + block.gap_after[row];
    }
    // Nothing is left to happen, and yet someone is still there.
    if (has_replicas && no_more_arrivals_ && !is_over_ && station_.present() > 0) ending_ = Ending::never_finishes;
    Outcome outcome = station_.recorder.finish(ending_);
    controls_.add_to(outcome);
    if (recording_.transient && &look_changes_ == &own_look_changes_)
      outcome.take_looks(std::move(own_look_changes_), *recording_.transient);
    return outcome;
  }

 private:
  static constexpr bool has_replicas = ControllerPart::switching == Switching::replicas;
  static constexpr bool has_any_timer = Parts::has_timers || std::same_as<typename Parts::OrbitPart, Orbit>;
  /// A time below this share of the clock's reading keeps only 20 of its 52 bits when it is added to the clock.
  static constexpr double tiny_share = 0x1p-32;
  /// A restart of the clock costs a step for each customer present. With this many arrivals for each of them between
  /// restarts, the cost for an arrival stays small however long the queue is.
  static constexpr Count arrivals_per_restart_step = 4;
  /// The limit on retries is on their average, so a run gets this many customers' worth more for an unlucky start.
  static constexpr Count spare_customers = 100;

  void start() {
    const Count initial = recording_.transient ? recording_.transient->initial : 0;
    if (recording_.transient || window_.held_on > 0) station_.start_on(initial);
    station_.hold(window_.held_on > 0);
    if (intervals_.exist() || rota_.exists()) follow_calendar();
    station_.change_shift(servers_on_shift());
    for (Count i = 0; i < initial; ++i) {
      const InitialCustomer customer = tape_.initial_customer(i);
      station_.arrive(i - initial - 1, customer.service, customer.type, 0, i + 1 < initial);
    }
    station_.review(true);
    no_more_arrivals_ = tape_.first_gap() == infinity;
    schedule_timers();
  }

  [[gnu::always_inline]] void arrive(const TapeBlock& block, std::size_t row) {
    const double service = block.service[row];
    const double gap = block.gap_after[row];
    // Whether a tiny service ends before a tiny gap does can be told only on a clock whose reading is as small.
    const bool is_close_race = std::max(service, gap) < tiny_share * station_.now() && service > 0;
    if (station_.present() == 0 || (is_close_race && station_.pool.has_free_server())) restart_clock();
    if (Watcher* watcher = station_.recorder.watcher()) [[unlikely]] {
      watcher->arrives(station_.present(), station_.at_rest());
    }
    controls_.arrives(service, gap);
    station_.arrive(tape_.id_of(row, arrivals_), service, block.type[row], block.coin[row], gap == 0);
    if (Parts::has_timers && gap == infinity) {
      no_more_arrivals_ = true;
      if (!intervals_.exist()) station_.end_arrivals();
    }
    schedule_timers();
  }

  /// Runs the events that come before an arrival at this time. Returns whether the replication goes on.
  [[gnu::always_inline]] bool run_until(double arrival) {
    const double horizon = std::min(arrival, std::numeric_limits<double>::max());
    for (;;) {
      const Timer departure{station_.pool.next_departure(), Event::service_end};
      if (instants_.due(departure) <= (has_any_timer ? lesser(horizon, timer_due_) : horizon)) {
        station_.advance_to(departure.time);
        let_shift_change_first();
        station_.depart();
        schedule_timers();
      } else if (has_any_timer && timer_due_ <= horizon) {
        if (is_over_) return false;
        if constexpr (has_any_timer) fire_timer(horizon);
        schedule_timers();
      } else {
        if (arrival == infinity) return false;
        station_.advance_to(arrival);
        return true;
      }
    }
  }

  [[nodiscard]] double next_in_calendar() const { return std::min(intervals_.next_time(), rota_.next_time()); }
  [[nodiscard]] Count servers_on_shift() const { return rota_.exists() ? rota_.servers() : intervals_.servers(); }

  /// Services and set-ups that end at a change of shift end before it, but the next services start after it.
  void let_shift_change_first() {
    if (Parts::has_timers && next_in_calendar() - station_.now() <= instants_.longest_lead) [[unlikely]] {
      station_.pool.await_change_of_shift();
    }
  }

  /// Calls `use` with the timers in ascending rank. A steady run has no intervals and no looks.
  [[gnu::always_inline]] auto with_timers(const auto& use) const {
    const Timer retry{station_.orbit.next_time(), Event::retry};
    if (!Parts::has_timers) return use(retry);
    const Timer abandonment{station_.room.next_deadline(), Event::abandonment};
    if (is_steady_) return use(retry, abandonment, station_.switch_timer());
    return use(Timer{looks_.next_time(), Event::look}, retry, abandonment,
               Timer{next_in_calendar(), Event::interval_end}, station_.switch_timer());
  }

  [[gnu::always_inline]] void schedule_timers() {
    if constexpr (has_any_timer) {
      station_.reset_orbit_clock();
      timer_due_ = with_timers([&](auto... timers) { return std::min({instants_.due(timers)...}); });
    }
    if constexpr (has_replicas) {
      if (station_.pool.ending() != Ending::complete) stop(station_.pool.ending());
    }
    if constexpr (Parts::has_timers) {
      if (no_more_arrivals_ && station_.present() == 0 && !recording_.transient) [[unlikely]] {
        is_over_ = is_over_ || intervals_.next_time() == infinity;
      }
      if (is_over_) timer_due_ = -infinity;
    }
  }

  [[gnu::always_inline]] void fire_timer(double arrival) {
    const Timer timer = with_timers([&](auto... timers) { return instants_.first(timers...); });
    if (timer.kind != Event::look) station_.advance_to(timer.time);
    switch (timer.kind) {
      case Event::look:
        return look_until(arrival);
      case Event::retry:
        station_.retry();
        if (++retries_ > limits::retries_per_customer * (arrivals_ + spare_customers)) stop(Ending::too_many_retries);
        return;
      case Event::abandonment:
        return station_.abandon();
      case Event::interval_end:
        // At one instant the rota changes first, so that no service starts under the count that is ending.
        return rota_.next_time() <= intervals_.next_time() + instants_.width ? change_rota() : enter_next_interval();
      case Event::tick:
      case Event::idle_timeout:
      case Event::setup_end:
      case Event::service_end:
        let_shift_change_first();
        return station_.fire_switch_timer();
    }
  }

  /// Takes the look that is due, and with it all that come before anything else happens.
  [[gnu::noinline]] void look_until(double arrival) {
    const auto unless_look = [&](const Timer& timer) {
      return timer.kind == Event::look ? infinity : instants_.due(timer);
    };
    const double change = std::min({arrival, instants_.due({station_.pool.next_departure(), Event::service_end}),
                                    with_timers([&](auto... timers) { return std::min({unless_look(timers)...}); })});
    const auto note = [&, levels = station_.levels()](double weight) {
      station_.recorder.look(grown_at(look_changes_.tallies, looks_.look()),
                             &grown_at(look_changes_.shapes, looks_.look()), weight, levels);
    };
    note(1);
    looks_.advance_to(change + instants_.lead(Event::look));
    is_over_ = looks_.is_over();
    if (!is_over_) note(-1);
  }

  /// Has the time from now on tallied where it belongs.
  void follow_calendar() {
    if (intervals_.is_over() || intervals_.is_closed_early()) {
      station_.recorder.leave_intervals();
    } else {
      station_.recorder.enter_interval(intervals_.interval(), intervals_.is_open());
    }
    station_.recorder.pay_servers(rota_.is_paid());
  }

  void change_rota() {
    rota_.advance();
    follow_calendar();
    station_.change_shift(rota_.servers());
    station_.review(false);
    if (!intervals_.exist() && rota_.begins_pass()) begin_pass(rota_.passes());
  }

  void enter_next_interval() {
    if (!intervals_.is_closed_early()) controls_.end_interval(intervals_.interval());
    intervals_.advance();
    follow_calendar();
    station_.change_shift(servers_on_shift());
    station_.review(false);
    if (intervals_.is_closed_early()) return;
    if (intervals_.is_over()) station_.end_arrivals();
    if (intervals_.interval() == 0) begin_pass(intervals_.passes());
  }

  void open_window() {
    station_.recorder.restart();
    controls_.restart();
  }

  /// The window of a profile or a rota that repeats is counted in passes.
  void begin_pass(Count passes) {
    if (recording_.transient) return;
    if (passes == window_.warm_up) open_window();
    if (passes == window_.warm_up + window_.length) stop(Ending::complete);
  }

  /// At an arrival on or past an end of the window. Returns whether the replication goes on.
  bool pass_edge() {
    if (window_.whole_cycles && !station_.at_rest()) {
      if (arrivals_ - next_edge_ < window_.longest_overrun) return true;
      ending_ = Ending::cycle_cut_short;
    }
    const Count end = window_.warm_up + window_.length;
    if (next_edge_ < end) open_window();
    next_edge_ = end;
    return arrivals_ < end;
  }

  /// Returns whether the replication goes on.
  bool between_blocks() {
    station_.hold(arrivals_ < window_.held_on);
    if (arrivals_ - last_restart_ > arrivals_per_restart_step * station_.present()) restart_clock();
    if (station_.present() > limits::present) stop(Ending::too_many_present);
    const bool has_fixed_room = !has_rota(prepared_.system);
    if (has_fixed_room && !recording_.transient && station_.is_deadlocked() && !is_finite_run(prepared_.system)) {
      stop(Ending::deadlocked);
    }
    return !is_over_;
  }

  /// Sets the clock to 0, which keeps rounding errors small.
  [[gnu::always_inline]] void restart_clock() {
    const double by = station_.restart_clock();
    last_restart_ = arrivals_;
    if constexpr (Parts::has_timers) {
      intervals_.shift(by);
      rota_.shift(by);
      looks_.shift(by);
    }
  }

  void stop(Ending ending) {
    ending_ = ending;
    is_over_ = true;
  }

  const Prepared& prepared_;
  const Instants instants_;
  const Recording& recording_;
  Window window_;
  IntervalClock intervals_;
  RotaClock rota_;
  LookClock looks_;
  LookChanges own_look_changes_;
  LookChanges& look_changes_;
  /// The window of a steady run is counted in customers.
  bool is_steady_;
  typename Parts::TapePart tape_;
  typename Parts::template StationOf<ControllerPart, Departures, Parts> station_;
  ControlRecorder controls_;
  Count next_edge_;
  double timer_due_ = infinity;
  Count arrivals_ = 0;
  Count retries_ = 0;
  Count last_restart_ = 0;
  bool no_more_arrivals_ = false;
  bool is_over_ = false;
  Ending ending_ = Ending::complete;
};

}  // namespace nstar::core
