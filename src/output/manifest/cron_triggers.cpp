#include "output/manifest/cron_triggers.hpp"

#include <fmt/format.h>

#include "model/timetable.hpp"

namespace nstar::core::kube {
namespace {

int minute_of_day(double seconds, const std::string& path) {
  const Count whole = std::llround(seconds);
  if (whole % 60 != 0)
    refuse(path, fmt::format("{} is {}, but cron counts in whole minutes", path, time_of_day_text(seconds)));
  return static_cast<int>(whole % 86'400 / 60);
}

std::string zone_of_log(const WallClock& clock, const std::string& path) {
  if (!clock.zone.empty()) return clock.zone;
  if (!clock.minutes_ahead || *clock.minutes_ahead % 60 != 0) {
    refuse(path, fmt::format("a cron trigger must name its time zone, but neither {} nor the log does; name that of "
                             "the log in arrivals.timezone, such as UTC",
                             path));
  }
  // The names of fixed offsets count hours west.
  return clock.minutes_ahead == 0 ? "UTC" : fmt::format("Etc/GMT{:+}", -*clock.minutes_ahead / 60);
}

}  // namespace

std::vector<CronTrigger> cron_triggers_of(const System& system) {
  const Policy& policy = *system.policy;
  std::vector<CronTrigger> triggers;
  for (const WarmHours& hours : policy.schedule.value_or(std::vector<WarmHours>())) {
    const std::string path = fmt::format("policy.schedule.{}", triggers.size());
    triggers.push_back({{minute_of_day(policy.in_seconds(hours.from), path + ".from"),
                         minute_of_day(policy.in_seconds(hours.to), path + ".to"),
                         hours.days ? parse_weekdays(*hours.days, path + ".days") : Weekdays().set()},
                        hours.timezone ? *hours.timezone : zone_of_log(*wall_clock_of(system.arrivals), path)});
  }
  return triggers;
}

}  // namespace nstar::core::kube
