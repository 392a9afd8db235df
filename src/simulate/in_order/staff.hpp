// The servers of a run in order: when each falls free, and what a change of shift does to them.
#pragma once

#include <algorithm>

#include "random/sampler.hpp"
#include "simulate/in_order/free_times.hpp"
#include "simulate/in_order/ledger.hpp"

namespace nstar::core {

/// It has a clock of its own, which is at the latest start of a service. That may be well past the latest arrival.
class Staff {
 public:
  Staff(const System& system, StreamKey key, Ledger& ledger)
      : ledger_(ledger),
        clock_(system),
        drain_key_(key.child(Source::shift_end)),
        free_at_(static_cast<std::size_t>(most_servers(system))) {
    add_servers();
  }

  /// As FreeTimes::least. Infinite if none is on shift.
  [[nodiscard]] Pair first_free() const { return free_at_.least(); }
  [[nodiscard]] const IntervalClock& clock() const { return clock_; }

  /// Keeps the first free server busy from `start` on, for `work`. Returns the new first_free.
  [[gnu::always_inline]] Pair occupy(Pair first_free, Pair start, Pair work) {
    work_ += work[0];
    return free_at_.replace_least(first_free, start + work);
  }

  /// Every service that starts before the clock's next time must have been given out. Idle servers go off shift first.
  /// Busy ones are chosen at random, and finish their customers without holding up those who stay.
  [[gnu::noinline]] void change_shift() {
    const double end = clock_.next_time();
    const double work_left = work_after(end);
    Tally& tally = ledger_.at(clock_);
    tally[Sum::time] += end - since_;
    tally[Sum::busy_area] += work_ - work_left;
    for (const Sum sum : {Sum::server_area, Sum::not_off_area})
      tally[sum] += (end - since_) * static_cast<double>(on_shift_);
    work_ = work_left;
    since_ = end;
    clock_.advance();
    const auto wanted = static_cast<std::size_t>(clock_.servers());
    for (std::size_t slot = on_shift_; slot-- > 0 && on_shift_ > wanted;) {
      if (free_at_.at(slot) <= end) remove(slot);
    }
    while (on_shift_ > wanted) drain_one();
    add_servers();
  }

  /// Only for a steady run, which has no shifts.
  void shift(double by) { free_at_.shift(by); }

 private:
  static Count most_servers(const System& system) {
    return system.schedule.empty() ? system.servers : std::ranges::max(system.schedule);
  }

  [[nodiscard]] double work_after(double time) const {
    double work = 0;
    for (std::size_t slot = 0; slot < on_shift_; ++slot) work += std::max(free_at_.at(slot), time) - time;
    return work;
  }

  void add_servers() {
    while (on_shift_ < static_cast<std::size_t>(clock_.servers())) free_at_.set(on_shift_++, since_);
  }

  void remove(std::size_t slot) {
    free_at_.set(slot, free_at_.at(--on_shift_));
    free_at_.set(on_shift_, infinity);
  }

  void drain_one() {
    const std::uint64_t bits = drain_key_.child(clock_.passes()).child(clock_.interval()).child(on_shift_).bits();
    const auto slot = static_cast<std::size_t>(to_unit(bits) * static_cast<double>(on_shift_));
    const double done = free_at_.at(slot);
    work_ -= done - since_;
    for (const Sum area : {Sum::busy_area, Sum::overtime_area}) ledger_.spread(clock_, since_, done, area);
    remove(slot);
  }

  Ledger& ledger_;
  IntervalClock clock_;
  StreamKey drain_key_;
  /// Those on shift have the first slots.
  FreeTimes free_at_;
  std::size_t on_shift_ = 0;
  double since_ = 0;
  /// What those on shift had left to do at `since_`, and have been given after it.
  double work_ = 0;
};

}  // namespace nstar::core
