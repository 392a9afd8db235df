#include "simulate/events/engine.hpp"

#include "fields/limits.hpp"
#include "model/load.hpp"
#include "simulate/events/calendar.hpp"
#include "simulate/events/joint_fleet.hpp"
#include "simulate/events/scaling_fleet.hpp"
#include "simulate/events/station.hpp"

namespace nstar::core {
namespace {

/// Whether the window is measured in customers, as it is for steady arrivals.
bool counts_customers(const System& system, const Recording& recording) {
  return !std::holds_alternative<Profile>(system.arrivals) && !is_finite_run(system) && !recording.transient;
}

Scope scope_of(const Prepared& prepared, const Recording& recording, const Watcher* watcher) {
  const System& system = prepared.system;
  const bool switches_plainly =
      !prepared.has_setup && prepared.rule.only_counts() &&
      !(system.policy && (system.policy->idle_timeout || system.policy->per_server || system.policy->min_servers));
  const bool is_plain = switches_plainly && !system.patience && counts_customers(system, recording) &&
                        watcher == nullptr && !Recorder::follows_types(prepared, recording);
  if (!is_plain) return Scope::any;
  return system.retrial ? Scope::plain_with_orbit : Scope::plain;
}

/// Puts events in order, and opens and closes the window.
template <class Departures, class ServerFleet, Scope S>
class EventLoop {
 public:
  EventLoop(const Prepared& prepared, const Recording& recording, const Replication& replication, Watcher* watcher)
      : prepared_(prepared),
        recording_(recording),
        window_(replication.window),
        watcher_(watcher),
        intervals_(prepared.system),
        looks_(recording.transient),
        counts_customers_(counts_customers(prepared.system, recording)),
        tape_(prepared.recipe, replication.key, counts_customers_ ? window_.warm_up : 0, prepared.needs_coins),
        station_(prepared, recording, replication.key, recording.by_interval ? intervals_.intervals() : 0, watcher),
        next_edge_(counts_customers_ ? window_.warm_up : unlimited),
        patience_lead_(
            prepared.instants.lead(Instants::abandonment, prepared.system.patience.value_or(Exponential{}))) {}

  Outcome run() {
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
    return station_.recorder.finish(ending_);
  }

 private:
  static constexpr bool switches_jointly = std::is_same_v<ServerFleet, JointFleet>;

  void start() {
    const Count initial = recording_.transient ? recording_.transient->initial : 0;
    if (recording_.transient) station_.fleet.start_on(initial);
    if constexpr (switches_jointly) {
      if (window_.held_on > 0) station_.fleet.start_on(0);
      station_.fleet.hold_on(window_.held_on > 0);
    }
    if (intervals_.intervals() > 0) station_.recorder.enter_interval(0, intervals_.is_open());
    station_.set_servers(intervals_.servers());
    for (Count i = 0; i < initial; ++i) {
      const InitialCustomer customer = tape_.initial_customer(i);
      station_.arrive(i - initial - 1, customer.service, customer.type, 0);
    }
    station_.review_fleet(true);
    no_more_arrivals_ = tape_.first_gap() == infinity;
    schedule_timers();
  }

  [[gnu::always_inline]] void arrive(const TapeBlock& block, std::size_t row) {
    const double service = block.service[row];
    const double gap = block.gap_after[row];
    // A race between a tiny service and a tiny gap can be told only on a clock that is as small.
    const bool is_close_race = std::max(service, gap) < 0x1p-32 * station_.now() && service > 0;
    if (station_.present() == 0 || (is_close_race && station_.has_free_server())) restart_clock();
    if (station_.is_watched()) [[unlikely]] {
      watcher_->arrives(station_.present(), station_.at_rest());
    }
    station_.arrive(arrivals_, service, block.type[row], block.coin[row]);
    if (S == Scope::any && gap == infinity) {
      no_more_arrivals_ = true;
      if (intervals_.intervals() == 0) station_.end_arrivals();
    }
    schedule_timers();
  }

  /// Runs the events that come before an arrival at this time. Returns whether the replication goes on.
  [[gnu::always_inline]] bool run_until(double arrival) {
    const double horizon = std::min(arrival, std::numeric_limits<double>::max());
    const double service_lead = prepared_.instants.service_lead;
    for (;;) {
      const double departure = station_.departures.next_time();
      if (departure - service_lead <= (S == Scope::plain ? horizon : lesser(horizon, timer_due_))) {
        station_.advance_to(departure);
        if (S == Scope::any) let_shift_change_first();
        station_.depart();
        schedule_timers();
      } else if (S != Scope::plain && timer_due_ <= horizon) {
        if (is_over_) return false;
        fire_timer();
        schedule_timers();
      } else {
        if (arrival == infinity) return false;
        station_.advance_to(arrival);
        return true;
      }
    }
  }

  /// Services and set-ups that end at a change of shift end before it, but the next services start after it.
  void let_shift_change_first() {
    if (intervals_.next_time() - station_.now() <= prepared_.instants.lead(Instants::service_end)) [[unlikely]] {
      station_.await_change_of_shift();
    }
  }

  [[nodiscard]] double fleet_due() const { return station_.fleet.next_time() - station_.fleet.lead(); }
  [[nodiscard]] double interval_due() const {
    return intervals_.next_time() - prepared_.instants.lead(Instants::timer);
  }
  [[nodiscard]] double abandonment_due() const { return station_.room.next_deadline() - patience_lead_; }
  [[nodiscard]] double retry_due() const { return station_.orbit.next_time() - station_.orbit.lead(); }
  /// A look sees what is left after all the events of its instant.
  [[nodiscard]] double look_due() const { return looks_.next_time() + prepared_.instants.width; }

  [[gnu::always_inline]] void schedule_timers() {
    station_.reset_orbit_clock();
    if (S == Scope::plain_with_orbit) timer_due_ = retry_due();
    if (S != Scope::any) return;
    timer_due_ = std::min({fleet_due(), abandonment_due(), retry_due()});
    if (counts_customers_ && !is_over_) return;
    if (no_more_arrivals_ && station_.present() == 0 && !recording_.transient) {
      is_over_ = is_over_ || intervals_.next_time() == infinity;
    }
    timer_due_ = is_over_ ? -infinity : std::min({timer_due_, interval_due(), look_due()});
  }

  void fire_timer() {
    if (S != Scope::any ||
        (timer_due_ == retry_due() && timer_due_ != fleet_due() && timer_due_ != abandonment_due())) {
      station_.advance_to(station_.orbit.next_time());
      station_.retry();
      if (++retries_ > retry_budget()) stop(Ending::too_many_retries);
    } else if (timer_due_ == fleet_due()) {
      station_.advance_to(station_.fleet.next_time());
      let_shift_change_first();
      station_.fire_fleet_timer();
    } else if (timer_due_ == interval_due()) {
      station_.advance_to(intervals_.next_time());
      enter_next_interval();
    } else if (timer_due_ == abandonment_due()) {
      station_.advance_to(station_.room.next_deadline());
      station_.abandon();
    } else {
      station_.recorder.look(looks_.look(), station_.levels());
      looks_.advance();
      is_over_ = looks_.is_over();
    }
  }

  /// The limit on average retries, with room for an unlucky start.
  [[nodiscard]] Count retry_budget() const { return limits::retries_per_customer * (arrivals_ + 100); }

  void enter_next_interval() {
    intervals_.advance();
    if (intervals_.is_over() || intervals_.is_closed_early()) {
      station_.recorder.leave_intervals();
    } else {
      station_.recorder.enter_interval(intervals_.interval(), intervals_.is_open());
    }
    station_.set_servers(intervals_.servers());
    station_.review_fleet(false);
    if (intervals_.is_closed_early()) return;
    if (intervals_.is_over()) station_.end_arrivals();
    if (intervals_.interval() != 0 || recording_.transient) return;
    if (intervals_.passes() == window_.warm_up) station_.recorder.restart();
    if (intervals_.passes() == window_.warm_up + window_.length) stop(Ending::complete);
  }

  /// At an arrival on or past an end of the window. Returns whether the replication goes on.
  bool pass_edge() {
    if (window_.whole_cycles && !station_.at_rest()) {
      if (arrivals_ - next_edge_ < window_.longest_overrun) return true;
      ending_ = Ending::cycle_cut_short;
    }
    const Count end = window_.warm_up + window_.length;
    if (next_edge_ < end) station_.recorder.restart();
    next_edge_ = end;
    return arrivals_ < end;
  }

  /// Returns whether the replication goes on.
  bool between_blocks() {
    if constexpr (switches_jointly) station_.fleet.hold_on(arrivals_ < window_.held_on);
    // Restarts keep rounding errors small; spacing them by the number present keeps their cost constant.
    if (arrivals_ - last_restart_ > 4 * station_.present()) restart_clock();
    if (station_.present() > limits::present) stop(Ending::too_many_present);
    const bool has_fixed_room = prepared_.system.schedule.empty();
    if (has_fixed_room && !recording_.transient && station_.is_deadlocked() && !is_finite_run(prepared_.system)) {
      stop(Ending::deadlocked);
    }
    return !is_over_;
  }

  [[gnu::always_inline]] void restart_clock() {
    const double by = station_.restart_clock();
    last_restart_ = arrivals_;
    if (S != Scope::any) return;
    intervals_.shift(by);
    looks_.shift(by);
  }

  void stop(Ending ending) {
    ending_ = ending;
    is_over_ = true;
  }

  const Prepared& prepared_;
  const Recording& recording_;
  Window window_;
  Watcher* watcher_;
  IntervalClock intervals_;
  LookClock looks_;
  bool counts_customers_;
  Tape tape_;
  Station<Departures, ServerFleet, S> station_;
  Count next_edge_;
  double patience_lead_;
  double timer_due_ = infinity;
  Count arrivals_ = 0;
  Count retries_ = 0;
  Count last_restart_ = 0;
  bool no_more_arrivals_ = false;
  bool is_over_ = false;
  Ending ending_ = Ending::complete;
};

template <class Departures, class... Arguments>
Outcome run_in_scope(Scope scope, const Arguments&... arguments) {
  if (scope == Scope::plain) return EventLoop<Departures, JointFleet, Scope::plain>(arguments...).run();
  if (scope == Scope::any) return EventLoop<Departures, JointFleet, Scope::any>(arguments...).run();
  return EventLoop<Departures, JointFleet, Scope::plain_with_orbit>(arguments...).run();
}

}  // namespace

Outcome run_events(const Prepared& prepared, const Recording& recording, const Replication& replication,
                   Watcher* watcher) {
  const System& system = prepared.system;
  if (prepared.switches && system.policy->per_server) {
    return EventLoop<ManyDepartures, ScalingFleet, Scope::any>(prepared, recording, replication, watcher).run();
  }
  // The D trigger sees departures only if some servers work while the others are off.
  const bool needs_only_times =
      !Recorder::follows_types(prepared, recording) && !(prepared.rule.work && prepared.rule.scaling.min_servers > 0);
  const Scope scope = scope_of(prepared, recording, watcher);
  if (needs_only_times && system.schedule.empty() && system.servers <= FewDepartures::capacity) {
    return run_in_scope<FewDepartures>(scope, prepared, recording, replication, watcher);
  }
  return run_in_scope<ManyDepartures>(scope, prepared, recording, replication, watcher);
}

}  // namespace nstar::core
