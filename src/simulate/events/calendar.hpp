// Events at fixed times: the ends of a profile's intervals, and the looks of a transient run.
#pragma once

#include "model/load.hpp"
#include "model/scenario.hpp"

namespace nstar::core {

class IntervalClock {
 public:
  explicit IntervalClock(const System& system) : system_(system), profile_(std::get_if<Profile>(&system.arrivals)) {
    if (profile_ != nullptr) next_time_ = first_part();
  }

  [[nodiscard]] double next_time() const { return next_time_; }
  [[nodiscard]] bool exist() const { return profile_ != nullptr; }
  [[nodiscard]] std::size_t interval() const { return interval_; }
  [[nodiscard]] bool is_over() const { return exist() && interval_ == profile_->rates.size(); }
  [[nodiscard]] Count passes() const { return passes_; }

  /// When the profile is over, the last shift that had any servers stays for whoever is left.
  [[nodiscard]] Count servers() const {
    const auto& schedule = system_.schedule;
    if (schedule.empty()) return system_.servers;
    if (!is_over()) return schedule[interval_];
    const auto last = std::find_if(schedule.rbegin(), schedule.rend(), [](Count servers) { return servers > 0; });
    return last != schedule.rend() ? *last : 1;
  }

  [[nodiscard]] bool is_open() const { return !is_over() && !is_closed_early_ && open_time(*profile_, interval_) > 0; }

  /// Whether the clock is past the open part of an interval that a file covers only partly.
  [[nodiscard]] bool is_closed_early() const { return is_closed_early_; }

  void advance() {
    is_closed_early_ = !is_closed_early_ && first_part() < profile_->interval;
    if (is_closed_early_) {
      next_time_ += profile_->interval - first_part();
      return;
    }
    if (++interval_ == profile_->rates.size() && profile_->repeat) {
      interval_ = 0;
      ++passes_;
    }
    next_time_ = is_over() ? infinity : next_time_ + first_part();
  }

  void shift(double by) { next_time_ -= by; }

 private:
  [[nodiscard]] double first_part() const {
    const double open = open_time(*profile_, interval_);
    return open > 0 ? open : profile_->interval;
  }

  const System& system_;
  const Profile* profile_;
  std::size_t interval_ = 0;
  Count passes_ = 0;
  bool is_closed_early_ = false;
  double next_time_ = infinity;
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

  void advance() {
    ++look_;
    next_time_ = is_over() ? infinity : next_time_ + (times_[look_] - times_[look_ - 1]);
  }

  void shift(double by) { next_time_ -= by; }

 private:
  std::span<const double> times_;
  std::size_t look_ = 0;
  double next_time_ = infinity;
};

}  // namespace nstar::core
