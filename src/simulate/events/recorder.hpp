// Turns what happens in the event engine into tallies.
#pragma once

#include "simulate/events/customer.hpp"
#include "simulate/events/type_recorder.hpp"
#include "simulate/prepared.hpp"
#include "simulate/replication.hpp"

namespace nstar::core {

/// The state that areas integrate.
struct Levels {
  Count waiting = 0;
  Count busy = 0;
  Count orbit = 0;
  Count not_off = 0;
  Count servers = 0;
  bool is_full = false;
  Count draining = 0;
};

/// Time goes to the slice that the clock is in, and a customer's fate to the slice that it first arrived in.
class Recorder {
 public:
  Recorder(const Prepared& prepared, const Recording& recording, double skipped_retry_rate, Watcher* watcher);

  /// Whether it tells the types of customers apart.
  static bool follows_types(const Prepared& prepared, const Recording& recording);

  [[nodiscard]] Watcher* watcher() const { return watcher_; }
  [[nodiscard]] int slice() const { return static_cast<int>(current_ - tallies_.data()); }
  /// A closed interval has figures of its own, but its time is no part of the whole run's.
  void enter_interval(std::size_t interval, bool is_open);
  /// For the time after a profile, and the closed rest of an interval.
  void leave_intervals() { enter_interval(tallies_.size() - 1, false); }

  /// Servers who stay after closing are counted like those who finish a customer after their shift.
  void pay_servers(bool are_paid) { are_paid_ = are_paid; }

  [[gnu::always_inline]] void elapse(double duration, Levels levels) {
    if (!are_paid_) [[unlikely]] {
      levels.not_off = levels.servers = 0;
      levels.draining = levels.busy;
    }
    add_areas(*current_, duration, levels);
    (*current_)[Sum::busy_period_time] += duration * in_busy_period_;
    if (shapes_wanted_ && is_open_) add_shapes(shapes_, duration, levels);
    elapsed_ += duration;
    if (watcher_ != nullptr) [[unlikely]] {
      watcher_->passes(duration, {0, static_cast<double>(levels.waiting + levels.busy + levels.orbit),
                                  static_cast<double>(levels.busy), static_cast<double>(levels.not_off)});
    }
  }

  [[gnu::always_inline]] void arrives(Count present) {
    (*current_)[Sum::arrivals] += 1;
    if (shapes_wanted_) grown_at(shapes_.arrivals_by_present, present) += 1;
  }

  /// A service that is sure to take the customer's own service time, and so is tallied at once.
  [[gnu::always_inline]] void starts(const Customer& customer, double now, double wait) {
    add_served(tallies_[customer.slice], customer, customer.attempt == 0, now, wait, customer.service);
    takes_on(customer, now, wait);
  }

  /// A service that `completes` or `cuts_short` will end.
  [[gnu::always_inline]] void takes_on(const Customer& customer, double now, double wait) {
    note_busy(now);
    if (types_) types_->change(customer.type, 1, elapsed_, shapes_);
    if (watcher_ != nullptr) [[unlikely]] {
      watcher_->starts_service(customer.id, wait);
    }
  }

  void finishes(int type) {
    if (types_) types_->change(type, -1, elapsed_, shapes_);
  }

  [[gnu::always_inline]] void completes(const Customer& customer, double wait, double time_in_service) {
    const double start = customer.first_arrival + wait;
    add_served(tallies_[customer.slice], customer, customer.attempt == 0, start, wait, time_in_service);
    finishes(customer.type);
  }

  void cuts_short(const Customer& customer, bool is_first_time) {
    if (is_first_time) count(Sum::interrupted, customer);
    finishes(customer.type);
  }

  /// Of an attempt, and unless the customer retries, of its whole wait.
  void abandons(const Customer& customer, double now, bool retries) {
    Tally& tally = tallies_[customer.slice];
    tally[Sum::abandoned_attempts] += 1;
    tally[Sum::quick_abandoned_attempts] += static_cast<double>(now - customer.last_entry <= quick_attempt_until_);
    if (retries) return;
    tally[Sum::abandoned_wait] += now - customer.first_arrival;
    tally[Sum::quick_abandons] += static_cast<double>(now - customer.first_arrival <= quick_until_);
  }

  void count(Sum event, const Customer& customer) { tallies_[customer.slice][event] += 1; }
  void count_now(Sum event, Count times) { (*current_)[event] += static_cast<double>(times); }

  void empties(double now);

  /// Adds the state so many times at a look of a transient run. Each weighs one unit of time, so that the usual ratios
  /// give the means at that time.
  void look(Tally& tally, Shapes* shapes, double weight, const Levels& levels) const {
    add_areas(tally, weight, levels);
    if (shapes != nullptr) add_shapes(*shapes, weight, levels);
  }

  /// Forgets the warm-up.
  void restart();

  Outcome finish(Ending ending);

  void shift(double by) {
    busy_since_ -= by;
    last_busy_end_ -= by;
  }

 protected:
  Tally& current() { return *current_; }
  [[nodiscard]] bool are_paid() const { return are_paid_; }

  [[gnu::always_inline]] void add_served(Tally& tally, const Customer& customer, bool is_first_try, double start,
                                         double wait, double time_in_service) const {
    tally[Sum::served] += 1;
    tally[Sum::sojourn] += wait + time_in_service;
    if (wait > 0) {
      tally[Sum::wait] += wait;
      tally[Sum::wait_squared] += wait * wait;
      tally[Sum::waited] += 1;
      tally[Sum::late] += static_cast<double>(wait > late_after_);
      tally[Sum::late_attempts] += static_cast<double>(
          is_first_try ? wait > first_attempt_late_after_ : start - customer.last_entry > attempt_late_after_);
    }
    if (waits_wanted_) tally.waits.add(wait);
    if (sojourns_wanted_) tally.sojourns.add(wait + time_in_service);
  }

  [[gnu::always_inline]] void note_busy(double now) {
    busy_since_ = std::min(busy_since_, now);
    in_busy_period_ = 1;
  }

  /// Adds the time that a plain run has spent in one state.
  void elapse_in_state(double duration, Count in_station, Count orbit, bool is_on);

 private:
  /// The period that an interval of the clock is in; 0 if there are none.
  [[nodiscard]] std::size_t period_of(std::size_t interval) const;

  [[gnu::always_inline]] void add_areas(Tally& tally, double duration, const Levels& levels) const {
    const auto present = static_cast<double>(levels.waiting + levels.busy + levels.orbit);
    tally[Sum::time] += duration;
    tally[Sum::present_area] += duration * present;
    tally[Sum::present_squared_area] += duration * present * present;
    tally[Sum::queue_area] += duration * static_cast<double>(levels.waiting);
    tally[Sum::busy_area] += duration * static_cast<double>(levels.busy);
    tally[Sum::not_off_area] += duration * static_cast<double>(levels.not_off);
    if (has_schedule_ || levels.draining > 0) {
      tally[Sum::server_area] += duration * static_cast<double>(levels.servers);
      tally[Sum::overtime_area] += duration * static_cast<double>(levels.draining);
    }
    if (!can_fill_) return;
    const double time_full = duration * static_cast<double>(levels.is_full);
    const double skipped_retries = time_full * static_cast<double>(levels.orbit) * skipped_retry_rate_;
    tally[Sum::orbit_area] += duration * static_cast<double>(levels.orbit);
    tally[Sum::full_time] += time_full;
    tally[Sum::retries] += skipped_retries;
    tally[Sum::blocked_attempts] += skipped_retries;
  }

  void add_shapes(Shapes& shapes, double duration, const Levels& levels) const {
    const Count in_station = levels.waiting + levels.busy;
    grown_at(shapes.time_by_present, in_station + levels.orbit) += duration;
    if (has_orbit_) grown_at(grown_at(shapes.time_by_station_and_orbit, in_station), levels.orbit) += duration;
  }

  const System& system_;
  Watcher* watcher_;
  bool waits_wanted_;
  bool sojourns_wanted_;
  bool shapes_wanted_;
  bool has_schedule_;
  bool has_orbit_;
  bool can_fill_;
  double late_after_;
  double first_attempt_late_after_;
  double attempt_late_after_;
  double quick_until_;
  double quick_attempt_until_;
  double skipped_retry_rate_;
  bool is_sliced_;
  const Periods* periods_;
  /// One for each slice, or else each period, or else one for all open time; and a last one for the time outside them.
  std::vector<Tally> tallies_;
  std::vector<bool> tally_is_open_;
  Tally* current_;
  bool is_open_ = true;
  bool are_paid_ = true;
  Shapes shapes_;
  std::optional<TypeRecorder> types_;
  double elapsed_ = 0;
  double in_busy_period_ = 0;
  double busy_since_ = infinity;
  double last_busy_end_ = -infinity;
  Outcome outcome_;
};

}  // namespace nstar::core
