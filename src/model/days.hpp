// Which intervals of a profile are open, and which day each is on.
#pragma once

#include <vector>

#include "model/load.hpp"
#include "model/run_clock.hpp"

namespace nstar::core {

inline bool is_closed(const Profile& profile, std::size_t interval) { return open_time(profile, interval) == 0; }

/// The places of those that are not closed, ascending.
std::vector<std::size_t> open_places(const Profile& profile);

inline double length_of(const Profile& profile) { return profile.interval * static_cast<double>(profile.rates.size()); }

/// Of a list with a value for every interval, those of the open ones.
template <class Value>
std::vector<Value> while_open(const Profile& profile, const std::vector<Value>& all) {
  std::vector<Value> values;
  for (const std::size_t i : open_places(profile)) values.push_back(all[i]);
  return values;
}

/// The other way round. A closed interval gets the value of the last open one before it, or else of the first.
template <class Value>
std::vector<Value> through_closed_time(const Profile& profile, const std::vector<Value>& open) {
  std::vector<Value> all;
  std::size_t opened = 0;
  for (std::size_t i = 0; i < profile.rates.size(); ++i) {
    opened += is_closed(profile, i) ? 0 : 1;
    all.push_back(open[std::max<std::size_t>(opened, 1) - 1]);
  }
  return all;
}

/// Closed time has no staff of its own: the last shift that had any servers stays for whoever is left, as it does when
/// the profile ends.
std::vector<Count> staying_after_hours(const Profile& profile, std::vector<Count> schedule);

/// The load over the time that a profile is open, which is what its figures are about. Otherwise the load.
double load_while_open(const System& system);

/// The intervals from `first` up to, but without, `end`.
struct IntervalRange {
  std::size_t first = 0;
  std::size_t end = 0;
};

/// The mean number.
double arrivals_in(const Profile& profile, IntervalRange range);
inline bool has_arrivals(const Profile& profile, IntervalRange range) { return arrivals_in(profile, range) > 0; }

/// Those with an open interval. A day begins at midnight, or at opening time if the hours run over midnight; with no
/// clock, every 24 hours. A profile of up to 24 hours is one day, as is one with no time unit.
std::vector<IntervalRange> days_of(const Profile& profile);

/// What the clock shows as each interval begins. With no clock, time 0 is a midnight. Empty with no time unit.
std::vector<Moment> interval_readings(const Profile& profile);

}  // namespace nstar::core
