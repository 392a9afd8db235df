// What a `schedule` may say, and what it needs of the arrivals.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "model/timetable.hpp"
#include "model/zones.hpp"

namespace nstar::core {
namespace {

/// From 0 for Monday. Three letters of a name are enough.
std::optional<std::size_t> find_weekday(std::string_view word) {
  for (std::size_t day = 0; day < weekday_names.size() && word.size() >= 3; ++day) {
    if (weekday_names[day].starts_with(normal_key(word))) return day;
  }
  return {};
}

const WallClock& required_clock(const Arrivals& arrivals) {
  if (const WallClock* clock = wall_clock_of(arrivals)) return *clock;
  const auto* profile = std::get_if<Profile>(&arrivals);
  if (profile == nullptr && !std::holds_alternative<Trace>(arrivals)) {
    refuse("policy.schedule",
           "policy.schedule goes by the time of day, but these arrivals are steady and have none; give arrivals of "
           "type trace or profile from a file with timestamps, or use min_servers");
  }
  refuse("policy.schedule",
         fmt::format("policy.schedule goes by the time of day, but {}; give the arrivals in a file with times such as "
                     "2025-03-31 09:30:00",
                     profile != nullptr && !profile->source
                         ? "a listed profile does not say when it begins"
                         : "the times of the arrivals are bare numbers, which do not say when the log begins"));
}

void check_hours_zone(const WarmHours& hours, const WallClock& clock, const std::string& path) {
  if (!hours.timezone) {
    if (!clock.zone.empty() || !clock.has_several_offsets) return;
    refuse(path, fmt::format("the rows of the log differ in their offsets from UTC, so it is not clear which clock {} "
                             "goes by; name it in arrivals.timezone, such as Europe/Paris",
                             path));
  }
  const std::string key = path + ".timezone";
  try {
    [[maybe_unused]] const Zone known(*hours.timezone, key);
  } catch (const ScenarioError& error) {
    refuse(key, error.what());
  }
  if (same_key(*hours.timezone, clock.zone)) return;
  if (clock.knows != WallClock::Knows::date) {
    refuse(key, fmt::format("{0} is {1}, but arrivals that are folded or lack full dates cannot be moved to another "
                            "clock; set arrivals.timezone to {1} too, or remove this",
                            key, in_quotes(*hours.timezone)));
  }
  if (!clock.minutes_ahead) {
    refuse(key, fmt::format("{} is {}, but the times of the log do not say which zone they are in; name theirs in "
                            "arrivals.timezone, such as UTC",
                            key, in_quotes(*hours.timezone)));
  }
}

void check_hours(const System& system, const WarmHours& hours, const WallClock& clock, const std::string& path) {
  if (hours.from >= clock.day * (1 - 1e-12))
    refuse(path + ".from", fmt::format("{}.from must be before 24:00; write midnight as 00:00", path));
  if (hours.to > clock.day * (1 + 1e-12)) {
    refuse(path + ".to",
           fmt::format("{}.to is past 24:00; for hours that run over midnight, give the time on the next day", path));
  }
  if (hours.days && !parse_weekdays(*hours.days, path + ".days").all() && clock.knows < WallClock::Knows::weekday) {
    refuse(path + ".days",
           fmt::format("{}.days needs the day of the week, which these arrivals do not have; give the rows dates with "
                       "their year, and use fold: week in place of fold: day",
                       path));
  }
  check_hours_zone(hours, clock, path);
  // KEDA accepts a cron trigger above its maximum, and stops at the maximum.
  if (hours.min_servers > system.servers && !system.policy->type) {
    refuse(path + ".min_servers", fmt::format("{}.min_servers ({}) is above servers ({}); lower it, or add servers",
                                              path, hours.min_servers, system.servers));
  }
}

}  // namespace

Weekdays parse_weekdays(std::string_view text, std::string_view path) {
  Weekdays days;
  for (std::string_view part : split_words(text, ',')) {
    if (has_word({"weekday", "weekdays"}, part)) part = "Mon-Fri";
    if (has_word({"weekend", "weekends"}, part)) part = "Sat-Sun";
    const Words ends = split_words(part, '-');
    const auto first = find_weekday(ends.front());
    const auto last = find_weekday(ends.back());
    if (!first || !last || ends.size() > 2) {
      refuse(path, fmt::format("{} has {}, which is no day or range of days; write Mon, Mon-Fri or [Sat, Sun]", path,
                               in_quotes(part)));
    }
    for (std::size_t day = *first; day != *last; day = (day + 1) % days.size()) days.set(day);
    days.set(*last);
  }
  return days;
}

std::string time_of_day_text(double seconds) {
  const Count whole = std::llround(seconds);
  const std::string minutes = fmt::format("{:02}:{:02}", whole / 3600, whole / 60 % 60);
  return whole % 60 == 0 ? minutes : fmt::format("{}:{:02}", minutes, whole % 60);
}

std::optional<Fault> find_invalid_schedule(const System& system) {
  if (!system.policy || !system.policy->schedule) return {};
  try {
    const WallClock& clock = required_clock(system.arrivals);
    const std::vector<WarmHours>& schedule = *system.policy->schedule;
    for (std::size_t i = 0; i < schedule.size(); ++i)
      check_hours(system, schedule[i], clock, fmt::format("policy.schedule.{}", i));
    return {};
  } catch (const ScenarioError& error) {
    return error.fault();
  }
}

}  // namespace nstar::core
