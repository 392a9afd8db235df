// Reads what goes by the intervals of a profile, or by the clock.
#pragma once

#include "input/scenario/map_reader.hpp"

namespace nstar::core::input {

/// A program's list most likely follows the rows of its own table, and would not be sorted with them.
void require_rows_in_order(const Item& list, const Profile& profile);

/// One value; or, under a profile, a list or a column of its file. `profile` is null for other arrivals.
ByInterval read_by_interval(const Item& item, const ValueRule& rule, const Profile* profile);

TimeOfDay read_time_of_day(const Item& item);

/// "Mon-Fri", or a list of days, as one text.
std::string read_days(const Item& item);

OpeningHours read_opening_hours(const Item& item);

/// Takes the intervals of a listed profile for the open ones, and puts the closed time between them.
void spread_over_opening_hours(Profile& profile, const MapReader& map);

}  // namespace nstar::core::input
