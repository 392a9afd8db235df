#include "output/timeline.hpp"

#include <array>
#include <cmath>

#include <fmt/format.h>

#include "input/numbers.hpp"
#include "output/numbers.hpp"

namespace nstar::core {
namespace {

constexpr double seconds_per_hour = 3600;

bool is_multiple(double value, double step) { return std::abs(std::remainder(value, step)) <= 1e-9 * value; }

}  // namespace

Timeline::Timeline(const Scenario& scenario)
    : profile_(std::get<Profile>(scenario.system.arrivals)), time_unit_(scenario.time_unit) {
  if (time_unit_ == TimeUnit::none) return;
  const double seconds = profile_.interval * input::milliseconds_in(time_unit_) / 1000;
  is_hourly_ = profile_.clock_start ? is_multiple(seconds, 1)
                                    : is_multiple(seconds, 60) && seconds < hours_per_day * seconds_per_hour;
  is_week_ = profile_.source && profile_.source->fold == "week";
  // Up to 24 hours need no names of days, even across midnight, since no time of day comes twice.
  spans_days_ =
      is_week_ || seconds * static_cast<double>(profile_.rates.size()) > hours_per_day * seconds_per_hour + 0.5;
}

double Timeline::place(double time) const {
  if (!is_hourly_) return time;
  return (profile_.clock_start.value_or(0) + time * input::milliseconds_in(time_unit_) / 1000) / seconds_per_hour;
}

std::string Timeline::day_label(Count day) const {
  constexpr std::array weekdays{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
  return is_week_ ? weekdays.at(static_cast<std::size_t>(day % 7)) : fmt::format("day {}", day + 1);
}

std::string Timeline::hours_label(double hours) const {
  const Count seconds = std::llround(hours * seconds_per_hour);
  const Count whole_hours = seconds / 3600;
  const std::string rest =
      fmt::format(":{:02}", seconds / 60 % 60) + (seconds % 60 != 0 ? fmt::format(":{:02}", seconds % 60) : "");
  if (!has_clock()) return fmt::format("{}{}", whole_hours, rest);
  return fmt::format("{}{:02}{}", spans_days_ ? day_label(whole_hours / 24) + " " : "", whole_hours % 24, rest);
}

std::string Timeline::label(double time) const { return is_hourly_ ? hours_label(place(time)) : format_number(time); }

std::string Timeline::tick_label(double hours) const {
  const bool starts_day = has_clock() && spans_days_ && is_multiple(hours, hours_per_day);
  return starts_day ? day_label(std::llround(hours / hours_per_day)) : hours_label(hours);
}

std::optional<std::string> clock_label(const Scenario& scenario, double time) {
  if (!std::holds_alternative<Profile>(scenario.system.arrivals)) return {};
  const Timeline timeline(scenario);
  return timeline.has_clock() ? std::optional(timeline.label(time)) : std::nullopt;
}

}  // namespace nstar::core
