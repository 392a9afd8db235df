// The tallies of a run in order, and which of them each stretch of time belongs to.
#pragma once

#include "simulate/events/calendar.hpp"
#include "simulate/replication.hpp"

namespace nstar::core {

class Ledger {
 public:
  Ledger(const System& system, const Recording& recording, const Window& window)
      : system_(system), profile_(std::get_if<Profile>(&system.arrivals)), window_(window) {
    if (profile_ != nullptr && recording.by_interval) outcome_.slices.resize(profile_->rates.size());
  }

  Tally& whole() { return outcome_.whole; }
  Tally& unmeasured() { return unmeasured_; }

  /// Whether a clock of the profile is past the warm-up, and not yet past the window.
  [[nodiscard]] bool measures(const IntervalClock& clock) const {
    return !profile_->repeat || (clock.passes() >= window_.warm_up && !has_passed_window(clock));
  }
  [[nodiscard]] bool has_passed_window(const IntervalClock& clock) const {
    return profile_->repeat && clock.passes() >= window_.warm_up + window_.length;
  }

  /// That of the stretch that the clock is in. A closed interval has figures of its own, but is no part of the whole.
  Tally& at(const IntervalClock& clock) {
    if (!measures(clock) || clock.is_over() || clock.is_closed_early()) return unmeasured_;
    if (!outcome_.slices.empty()) return outcome_.slices[clock.interval()];
    return clock.is_open() ? outcome_.whole : unmeasured_;
  }

  /// Shares out the time between `from`, which the clock is at, and `to`.
  [[gnu::noinline]] void spread(IntervalClock clock, double from, double to, Sum area) {
    for (; to > clock.next_time() && !has_passed_window(clock); clock.advance())
      at(clock)[area] += clock.next_time() - std::exchange(from, clock.next_time());
    at(clock)[area] += to - from;
  }

  /// Of one run. They go through open and closed time alike.
  void add_cycles(double elapsed, double busy_periods, double idle_time) {
    elapsed_ += elapsed;
    outcome_.whole[Sum::busy_periods] += busy_periods;
    outcome_.whole[Sum::busy_period_time] += elapsed - idle_time;
  }

  void cut_cycle_short() { outcome_.ending = Ending::cycle_cut_short; }

  Outcome finish() && {
    for (std::size_t i = 0; i < outcome_.slices.size(); ++i) {
      if (open_time(*profile_, i) > 0) outcome_.whole += outcome_.slices[i];
    }
    complete(outcome_.whole);
    for (Tally& slice : outcome_.slices) complete(slice);
    if (profile_ != nullptr) outcome_.whole[Sum::closed_time] = std::max(elapsed_ - outcome_.whole[Sum::time], 0.0);
    return std::move(outcome_);
  }

 private:
  /// Fills in the sums that follow from others. In a steady run the area in service does, as in Little's law.
  void complete(Tally& tally) const {
    if (profile_ == nullptr) {
      tally[Sum::time] = elapsed_;
      tally[Sum::busy_area] = tally[Sum::sojourn];
      tally[Sum::not_off_area] = tally[Sum::time] * static_cast<double>(system_.servers);
    }
    tally[Sum::sojourn] += tally[Sum::wait];
    tally[Sum::present_area] = tally[Sum::queue_area] + tally[Sum::busy_area];
    tally[Sum::arrivals] = tally[Sum::served] + tally[Sum::abandoned] + tally[Sum::lost];
    tally[Sum::late_attempts] = tally[Sum::late];
    tally[Sum::blocked_attempts] = tally[Sum::lost];
    tally[Sum::abandoned_attempts] = tally[Sum::abandoned];
    tally[Sum::quick_abandoned_attempts] = tally[Sum::quick_abandons];
  }

  const System& system_;
  const Profile* profile_;
  Window window_;
  Outcome outcome_;
  Tally unmeasured_;
  double elapsed_ = 0;
};

}  // namespace nstar::core
