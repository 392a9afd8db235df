#include "model/forecast_warnings.hpp"

#include <algorithm>
#include <cmath>

#include <numeric>

#include <fmt/format.h>

#include "model/classes.hpp"
#include "model/days.hpp"
#include "model/timetable.hpp"

namespace nstar::core {
namespace {

/// A list does not say how many days it is for, so a change of the hours changes that. Whole weeks are taken as meant.
bool may_be_other_days(const Profile& profile, std::size_t days) {
  if (profile.source || days <= 1) return false;
  const std::optional<std::string>& named = profile.open.value().days;
  return days % (named ? parse_weekdays(*named, "days").count() : Weekdays().size()) != 0 ||
         static_cast<double>(open_places(profile).size()) * profile.interval == profile.day;
}

/// Intervals are equally long, so they may slip against the clock.
std::ptrdiff_t intervals_before_opening(const Profile& profile) {
  const OpeningHours& hours = profile.open.value();
  return std::ranges::count_if(while_open(profile, interval_readings(profile)), [&](Moment reading) {
    const Moment since_opening = reading + one_second - moment_of_seconds(hours.from.seconds);
    return since_opening - midnight_of(since_opening) > moment_of_seconds(hours.seconds_open());
  });
}

/// A log that begins late or ends early looks like a class with less traffic.
void note_short_logs(const System& system, std::vector<std::string>& warnings) {
  constexpr std::size_t fewest_rows = 20;  // fewer may be bunched by chance
  constexpr double most_of_it = 0.75;
  for (const CustomerClass& kind : system.classes) {
    const auto* log = std::get_if<Trace>(&kind.arrivals);
    if (log == nullptr || log->gaps->size() < fewest_rows) continue;
    const auto span = [](const Trace& one) { return std::accumulate(one.gaps->begin() + 1, one.gaps->end(), 0.0); };
    const double share = span(*log) / span(std::get<Trace>(system.arrivals));
    if (share >= most_of_it) continue;
    warnings.push_back(
        fmt::format("the log of the class {} spans {:.0f}% of the time, and is taken to have no arrivals in "
                    "the rest; if that part is only missing, cut all logs to the same days with `from` and `to`",
                    in_quotes(kind.name), 100 * share));
  }
}

}  // namespace

std::vector<std::string> forecast_warnings(const Scenario& scenario) {
  std::vector<std::string> warnings;
  const auto note_filled_rows = [&](const ByInterval& values) {
    if (values.rows_filled_in == 0) return;
    warnings.push_back(fmt::format("{} has no value in {} of the rows with arrivals; they take the others' average",
                                   in_quotes(values.column), values.rows_filled_in));
  };
  for (const Traffic& traffic : traffic_of(scenario.system)) {
    if (const auto* service = std::get_if<ServiceByInterval>(&traffic.service)) note_filled_rows(service->means);
  }
  note_filled_rows(scenario.plan.shrinkage);
  note_short_logs(scenario.system, warnings);

  const auto* profile = std::get_if<Profile>(&scenario.system.arrivals);
  if (profile == nullptr || !profile->open) return warnings;
  if (profile->share_after_hours > 1e-9) {
    warnings.push_back(fmt::format("{:.3g}% of the file's arrivals lie outside arrivals.open, and are left out",
                                   100 * profile->share_after_hours));
  }
  if (const std::size_t days = days_of(*profile).size(); may_be_other_days(*profile, days)) {
    warnings.push_back(
        fmt::format("the {} listed intervals are taken for the opening hours of {} days; if they are one "
                    "day, list only its open ones",
                    open_places(*profile).size(), days));
  }
  if (const auto early = intervals_before_opening(*profile); early > 0) {
    warnings.push_back(
        fmt::format("on {} of the days, as after a change of the clocks, opening time falls inside an interval, so "
                    "staff and shifts begin too early and cost too much; give a shorter arrivals.interval",
                    early));
  }
  return warnings;
}

}  // namespace nstar::core
