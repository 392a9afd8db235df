#include "model/days.hpp"

#include <cmath>

namespace nstar::core {

std::vector<std::size_t> open_places(const Profile& profile) {
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < profile.rates.size(); ++i) {
    if (!is_closed(profile, i)) places.push_back(i);
  }
  return places;
}

double arrivals_in(const Profile& profile, IntervalRange range) {
  double total = 0;
  for (std::size_t i = range.first; i < range.end; ++i) total += profile.rates[i] * open_time(profile, i);
  return total;
}

std::vector<Count> staying_after_hours(const Profile& profile, std::vector<Count> schedule) {
  Count staying = 0;
  for (std::size_t i = 0; i < schedule.size(); ++i) {
    if (is_closed(profile, i)) schedule[i] = staying;
    if (schedule[i] > 0) staying = schedule[i];
  }
  return schedule;
}

std::vector<Moment> interval_readings(const Profile& profile) {
  constexpr double most_days = 1e6;  // further on, a moment could overflow
  if (profile.day == infinity || length_of(profile) > most_days * profile.day) return {};
  const WallClock wall = profile.clock.value_or(WallClock{.day = profile.day});
  const RunClock clock(wall, moment_in(wall, length_of(profile)));
  std::vector<Moment> readings(profile.rates.size());
  for (std::size_t i = 0; i < readings.size(); ++i)
    readings[i] = clock.reading_at(clock.moment(static_cast<double>(i) * profile.interval));
  return readings;
}

std::vector<IntervalRange> days_of(const Profile& profile) {
  const std::vector<Moment> readings = interval_readings(profile);
  if (readings.empty() || length_of(profile) <= profile.day * (1 + 1e-12)) return {{0, profile.rates.size()}};
  const bool is_overnight = profile.open && profile.open->to.seconds <= profile.open->from.seconds;
  const Moment dawn = is_overnight ? moment_of_seconds(profile.open->from.seconds) : 0;
  std::vector<IntervalRange> days;
  for (const std::size_t i : open_places(profile)) {
    if (days.empty() || midnight_of(readings[i] - dawn) > midnight_of(readings[days.back().first] - dawn))
      days.push_back({i, i});
    days.back().end = i + 1;
  }
  return days;
}

double load_while_open(const System& system) {
  const auto* profile = std::get_if<Profile>(&system.arrivals);
  if (profile == nullptr || profile->open_times.empty() || system.servers == unlimited) return load(system);
  double server_time = 0;
  for (std::size_t i = 0; i < profile->rates.size(); ++i) {
    const double servers = system.schedule.empty() ? mean_servers(system) : static_cast<double>(system.schedule[i]);
    server_time += open_time(*profile, i) * servers;
  }
  return offered_servers(system) * length_of(*profile) / server_time;
}

}  // namespace nstar::core
