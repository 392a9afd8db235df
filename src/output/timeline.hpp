// The names of a profile's times.
#pragma once

#include <optional>
#include <string>

#include "model/scenario.hpp"

namespace nstar::core {

/// Names the times of a profile: by the clock where its file has one, as hours and minutes from the start where
/// intervals are whole minutes, and otherwise as numbers.
class Timeline {
 public:
  /// The arrivals must be a profile, and the scenario must outlive this.
  explicit Timeline(const Scenario& scenario);

  [[nodiscard]] const Profile& profile() const { return profile_; }
  /// Whether times are shown as hours and minutes.
  [[nodiscard]] bool is_hourly() const { return is_hourly_; }
  [[nodiscard]] bool has_clock() const { return is_hourly_ && profile_.clock_start; }
  [[nodiscard]] bool spans_days() const { return spans_days_; }

  /// "07:30", "Tue 07:30", "day 2 07:30", "1:30" or "12.5".
  [[nodiscard]] std::string label(double time) const;

  /// Where the time lies on an axis. An hourly one counts hours, from the first midnight if there is a clock.
  [[nodiscard]] double place(double time) const;
  /// For a place on an hourly axis. A midnight is named by its day alone.
  [[nodiscard]] std::string tick_label(double hours) const;

  static constexpr double hours_per_day = 24;

 private:
  [[nodiscard]] std::string day_label(Count day) const;
  [[nodiscard]] std::string hours_label(double hours) const;

  const Profile& profile_;
  TimeUnit time_unit_;
  bool is_hourly_ = false;
  bool is_week_ = false;
  bool spans_days_ = false;
};

/// The time's label, if the arrivals are a profile that has a clock.
std::optional<std::string> clock_label(const Scenario& scenario, double time);

}  // namespace nstar::core
