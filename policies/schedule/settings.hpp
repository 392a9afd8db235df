// Hours of the week in which more servers are kept warm.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fields/field.hpp"

namespace nstar::core {

struct WarmHours {
  /// Times after midnight. Hours that end no later than they begin run over into the next day.
  double from = 0;
  double to = 0;
  /// The days on which the hours begin, as written: "Mon-Fri", "Sat, Sun". None for every day.
  std::optional<std::string> days;
  /// None for the clock of the arrivals.
  std::optional<std::string> timezone;
  Count min_servers = 0;
  bool operator==(const WarmHours&) const = default;

  static constexpr auto fields() {
    using Self = WarmHours;
    constexpr Feature hours = Feature::warm_hours;
    return std::tuple{
        Declared(&Self::from, hours, "from", rules::time_of_day, "When the hours begin, such as 08:00",
                 {.is_required = true, .label = "Warm from"}),
        Declared(&Self::to, hours, "to", rules::time_of_day, "When the hours end, such as 18:00",
                 {.is_required = true, .label = "Warm until"}),
        Declared(&Self::days, hours, "days", rules::text, "The days on which they begin, such as Mon-Fri", {}),
        Declared(&Self::timezone, hours, "timezone", rules::text, "The IANA zone of the hours, if not the log's", {}),
        Declared(&Self::min_servers, hours, "min_servers", rules::count, "The servers to keep warm in these hours",
                 {.is_required = true, .label = "Servers kept warm in the hours", .tuning = {Effect::keeps_on}})};
  }
};

struct ScheduleSettings {
  std::optional<std::vector<WarmHours>> schedule;
  bool operator==(const ScheduleSettings&) const = default;

  static constexpr auto fields() {
    return std::tuple{Declared(&ScheduleSettings::schedule, Feature::warm_hours, "schedule", rules::map,
                               "Hours with a higher min_servers", {.contents = Section::warm_hours, .list_depth = 1})};
  }
};

}  // namespace nstar::core
