#include "output/timeline.hpp"

#include <cmath>

#include <fmt/format.h>

#include "input/data/cell_dates.hpp"
#include "input/numbers.hpp"
#include "model/days.hpp"
#include "model/timetable.hpp"
#include "output/numbers.hpp"

namespace nstar::core {
namespace {

constexpr double seconds_per_hour = 3600;

bool is_multiple(double value, double step) { return std::abs(std::remainder(value, step)) <= 1e-9 * value; }

Count whole_seconds(double hours) { return std::llround(hours * seconds_per_hour); }

std::string weekday_text(std::size_t day) { return capitalised(std::string(weekday_names.at(day).substr(0, 3))); }

}  // namespace

Timeline::Timeline(const Scenario& scenario)
    : profile_(std::get<Profile>(scenario.system.arrivals)), time_unit_(scenario.time_unit) {
  if (time_unit_ == TimeUnit::none) return;
  const double seconds = profile_.interval * input::milliseconds_in(time_unit_) / 1000;
  is_hourly_ = profile_.clock_start ? is_multiple(seconds, 1)
                                    : is_multiple(seconds, 60) && seconds < hours_per_day * seconds_per_hour;
  if (profile_.clock) run_clock_.emplace(*profile_.clock, moment_in(*profile_.clock, length_of(profile_)));
  is_week_ = profile_.source && profile_.source->fold == "week";
  // Up to 24 hours need no names of days, even across midnight, since no time of day comes twice.
  spans_days_ =
      is_week_ || seconds * static_cast<double>(profile_.rates.size()) > hours_per_day * seconds_per_hour + 0.5;
}

double Timeline::place(double time) const {
  if (!is_hourly_) return time;
  return (profile_.clock_start.value_or(0) + time * input::milliseconds_in(time_unit_) / 1000) / seconds_per_hour;
}

double Timeline::hours_at(double time) const {
  if (!has_dates()) return place(time);
  // By how much summer time has moved the clock since the start.
  const Moment moment = run_clock_->moment(time);
  const Moment moved = run_clock_->reading_at(moment) - run_clock_->reading_at(0) - moment;
  return place(time) + static_cast<double>(moved) / one_second / seconds_per_hour;
}

Count Timeline::day_at(double time) const { return whole_seconds(hours_at(time)) / 86'400; }

// A folded week's hours count from its Monday.
Moment Timeline::midnight_on(Count day) const {
  return (is_week_ ? WallClock::first_monday : midnight_of(profile_.clock->start)) + day * one_day;
}

std::int64_t Timeline::date(double time) const { return whole_times(midnight_on(day_at(time)), one_day); }

std::string Timeline::weekday(double time) const { return weekday_text(weekday_of(midnight_on(day_at(time)))); }

std::string Timeline::name_of_day(Count day) const {
  if (!has_weekdays()) return fmt::format("day {}", day + 1);
  std::string name = weekday_text(weekday_of(midnight_on(day)));
  if (!has_dates()) return name;
  const std::string date = input::format_moment(midnight_on(day) / one_second, "%d %b");
  return fmt::format("{} {}", name, date.substr(date.starts_with('0') ? 1 : 0));
}

std::string Timeline::hours_label(double hours) const {
  const Count seconds = whole_seconds(hours);
  const std::string text = time_of_day_text(static_cast<double>(has_clock() ? seconds % 86'400 : seconds));
  return !has_clock() && text.starts_with('0') ? text.substr(1) : text;
}

std::string Timeline::time_label(double time) const {
  return is_hourly_ ? hours_label(hours_at(time)) : format_number(time);
}

std::string Timeline::day_label(double time) const {
  return name_of_day(is_hourly_ ? day_at(time) : static_cast<Count>(time / profile_.day * (1 + 1e-12)));
}

std::string Timeline::label(double time) const {
  const bool names_day = has_clock() && (spans_days_ || has_dates());
  return names_day ? day_label(time) + " " + time_label(time) : time_label(time);
}

std::string Timeline::clock(double time) const {
  if (!spans_days_) return time_label(time);
  const Count day = day_at(time);
  return fmt::format("{} {}",
                     is_week_ ? weekday_text(static_cast<std::size_t>(day % 7)) : fmt::format("day {}", day + 1),
                     time_label(time));
}

std::string Timeline::tick_label(double hours) const {
  if (!has_clock() || !spans_days_) return hours_label(hours);
  const std::string day = name_of_day(whole_seconds(hours) / 86'400);
  return is_multiple(hours, hours_per_day) ? day : day + " " + hours_label(hours);
}

std::optional<Timeline> clocked_timeline(const Scenario& scenario) {
  if (!std::holds_alternative<Profile>(scenario.system.arrivals)) return {};
  const Timeline timeline(scenario);
  return timeline.has_clock() ? std::optional(timeline) : std::nullopt;
}

std::string date_text(std::int64_t days) { return input::format_moment(days * 86'400, "%F"); }

}  // namespace nstar::core
