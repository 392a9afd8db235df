// Events at fixed times: the ends of a profile's intervals or of a trace's periods, the changes of a rota, and the
// looks of a transient run.
#pragma once

#include "model/load.hpp"
#include "model/periods.hpp"
#include "model/rota.hpp"
#include "model/scenario.hpp"

namespace nstar::core {

/// The periods of a trace count as intervals that are always open.
class IntervalClock {
 public:
  explicit IntervalClock(const System& system)
      : system_(system),
        profile_(std::get_if<Profile>(&system.arrivals)),
        count_(profile_ != nullptr ? profile_->rates.size() : period_count(system)) {
    if (exist()) next_time_ = first_part();
  }

  [[nodiscard]] double next_time() const { return next_time_; }
  [[nodiscard]] bool exist() const { return count_ > 0; }
  [[nodiscard]] std::size_t interval() const { return interval_; }
  [[nodiscard]] bool is_over() const { return exist() && interval_ == count_; }
  [[nodiscard]] Count passes() const { return passes_; }

  /// When the profile is over, the last shift that had any servers stays for whoever is left.
  [[nodiscard]] Count servers() const {
    const auto& schedule = system_.schedule;
    if (schedule.empty()) return system_.servers;
    if (!is_over()) return schedule[interval_];
    const auto last = std::find_if(schedule.rbegin(), schedule.rend(), [](Count servers) { return servers > 0; });
    return last != schedule.rend() ? *last : 1;
  }

  [[nodiscard]] bool is_open() const {
    return !is_over() && !is_closed_early_ && (profile_ == nullptr || open_time(*profile_, interval_) > 0);
  }

  /// Whether the clock is past the open part of an interval that a file covers only partly.
  [[nodiscard]] bool is_closed_early() const { return is_closed_early_; }

  void advance() {
    is_closed_early_ = profile_ != nullptr && !is_closed_early_ && first_part() < profile_->interval;
    if (is_closed_early_) {
      next_time_ += profile_->interval - first_part();
      return;
    }
    if (++interval_ == count_ && profile_ != nullptr && profile_->repeat) {
      interval_ = 0;
      ++passes_;
    }
    next_time_ = is_over() ? infinity : next_time_ + first_part();
  }

  void shift(double by) { next_time_ -= by; }

 private:
  [[nodiscard]] double first_part() const {
    if (profile_ == nullptr) return period_start(system_, interval_ + 1) - period_start(system_, interval_);
    const double open = open_time(*profile_, interval_);
    return open > 0 ? open : profile_->interval;
  }

  const System& system_;
  const Profile* profile_;
  std::size_t count_;
  std::size_t interval_ = 0;
  Count passes_ = 0;
  bool is_closed_early_ = false;
  double next_time_ = infinity;
};

/// For a rota with times of its own.
class RotaClock {
 public:
  explicit RotaClock(const LaidRota& rota) : rota_(rota), next_time_(exists() ? until_next() : infinity) {}

  [[nodiscard]] bool exists() const { return !rota_.changes.empty(); }
  [[nodiscard]] double next_time() const { return next_time_; }
  [[nodiscard]] Count servers() const { return rota_.changes[place_].servers; }
  [[nodiscard]] bool is_paid() const { return !exists() || rota_.changes[place_].is_paid; }
  [[nodiscard]] bool begins_pass() const { return place_ == 0; }
  [[nodiscard]] Count passes() const { return passes_; }

  void advance() {
    place_ = (place_ + 1) % rota_.changes.size();
    passes_ += Count{begins_pass()};
    next_time_ += until_next();
  }

  void shift(double by) { next_time_ -= by; }

 private:
  [[nodiscard]] double until_next() const {
    const auto& changes = rota_.changes;
    return (place_ + 1 < changes.size() ? changes[place_ + 1].time : rota_.cycle) - changes[place_].time;
  }

  const LaidRota& rota_;
  std::size_t place_ = 0;
  Count passes_ = 0;
  double next_time_;
};

class LookClock {
 public:
  explicit LookClock(const std::optional<TransientSettings>& transient) {
    if (!transient) return;
    times_ = transient->times;
    next_time_ = times_[0];
  }

  [[nodiscard]] double next_time() const { return next_time_; }
  [[nodiscard]] std::size_t look() const { return look_; }
  [[nodiscard]] bool is_over() const { return look_ == times_.size(); }

  /// Past the look that is due, and any others before this time.
  void advance_to(double time) {
    const double origin = next_time_ - times_[look_];
    for (++look_; !is_over() && times_[look_] + origin < time;) ++look_;
    next_time_ = is_over() ? infinity : times_[look_] + origin;
  }

  void shift(double by) { next_time_ -= by; }

 private:
  std::span<const double> times_;
  std::size_t look_ = 0;
  double next_time_ = infinity;
};

}  // namespace nstar::core
