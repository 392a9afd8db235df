// The names of a profile's times.
#pragma once

#include <optional>
#include <string>

#include "model/run_clock.hpp"
#include "model/scenario.hpp"

namespace nstar::core {

/// Names the times of a profile: by the clock where it has one, as hours and minutes from the start where intervals are
/// whole minutes, and otherwise as numbers.
class Timeline {
 public:
  /// The arrivals must be a profile, and the scenario must outlive this.
  explicit Timeline(const Scenario& scenario);

  [[nodiscard]] const Profile& profile() const { return profile_; }
  [[nodiscard]] double start_of(std::size_t interval) const {
    return static_cast<double>(interval) * profile_.interval;
  }
  /// Whether times are shown as hours and minutes.
  [[nodiscard]] bool is_hourly() const { return is_hourly_; }
  [[nodiscard]] bool has_clock() const { return is_hourly_ && profile_.clock_start; }
  [[nodiscard]] bool has_weekdays() const { return knows(WallClock::Knows::weekday); }
  [[nodiscard]] bool has_dates() const { return knows(WallClock::Knows::date); }
  [[nodiscard]] bool spans_days() const { return spans_days_; }

  /// "Tue 4 Mar 07:30", "Tue 07:30", "day 2 07:30", "07:30", "1:30" or "12.5".
  [[nodiscard]] std::string label(double time) const;
  /// The same with no day; and the day alone, which is "day 1" if no more is known.
  [[nodiscard]] std::string time_label(double time) const;
  [[nodiscard]] std::string day_label(double time) const;

  /// As the `clock` of a result has it: with the day's number, unless the profile is a folded week. There must be a
  /// clock.
  [[nodiscard]] std::string clock(double time) const;
  /// "Tue", and the days since 1970. Each must be known.
  [[nodiscard]] std::string weekday(double time) const;
  [[nodiscard]] std::int64_t date(double time) const;

  /// The hours that the clock shows, from the first midnight; with no clock, those from the start. It must be hourly.
  [[nodiscard]] double hours_at(double time) const;

  /// Where the time lies on an axis. An hourly one counts hours, from the first midnight if there is a clock.
  [[nodiscard]] double place(double time) const;
  /// For a place on an hourly axis. A midnight is named by its day alone.
  [[nodiscard]] std::string tick_label(double hours) const;

  static constexpr double hours_per_day = 24;

 private:
  [[nodiscard]] bool knows(WallClock::Knows part) const {
    return has_clock() && run_clock_ && profile_.clock->knows >= part;
  }
  /// Days count from the first midnight.
  [[nodiscard]] Moment midnight_on(Count day) const;
  [[nodiscard]] Count day_at(double time) const;
  [[nodiscard]] std::string name_of_day(Count day) const;
  [[nodiscard]] std::string hours_label(double hours) const;

  const Profile& profile_;
  TimeUnit time_unit_;
  std::optional<RunClock> run_clock_;
  bool is_hourly_ = false;
  bool is_week_ = false;
  bool spans_days_ = false;
};

/// Nullopt unless the arrivals are a profile that has a clock.
std::optional<Timeline> clocked_timeline(const Scenario& scenario);

/// "2025-03-04", from the days since 1970.
std::string date_text(std::int64_t days);

}  // namespace nstar::core
