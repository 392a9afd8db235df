// A policy's `schedule`, from hours on the wall clock to times of the run.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "model/run_clock.hpp"
#include "model/system.hpp"
#include "policies/schedule/timetable.hpp"

namespace nstar::core {

/// Reads "Mon-Fri", "Sat, Sun", "Fri-Mon" or "weekdays". Throws a ScenarioError that blames `path`.
Weekdays parse_weekdays(std::string_view text, std::string_view path);

/// "08:00", or "08:00:30" where there are seconds.
std::string time_of_day_text(double seconds);

/// Of a trace, before any `factor`, or of a profile.
double logged_length(const Arrivals& arrivals);

/// Null unless the arrivals come from a file with clock times, or have opening hours.
const WallClock* wall_clock_of(const Arrivals& arrivals);

/// Why the policy's schedule cannot be laid on the arrivals, if it cannot.
std::optional<Fault> find_invalid_schedule(const System& system);

/// Hours are in force while their clock reads from `from` up to `to`. They keep their place in the traffic: they
/// stretch with a trace's `factor`, and come again with a profile that repeats. With no schedule, it asks for 0
/// throughout. The system must be valid.
Timetable timetable_of(const System& system);

}  // namespace nstar::core
