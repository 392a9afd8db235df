// Logged traffic as a sample of periods, such as days, like those to come.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/system.hpp"

namespace nstar::core {

/// With fewer periods, their spread says too little, and blocks within them are resampled instead.
inline constexpr std::size_t enough_periods = 4;

/// Null unless the arrivals have a `period`.
const Periods* periods_of(const System& system);

/// Whether the arrivals stop for good, so that no load is too high. Those with a `period` go on beyond their log.
bool arrivals_end(const System& system);

/// 0 unless the arrivals have a `period`.
std::size_t period_count(const System& system);

/// Those in which anybody arrives. Only they say anything about customers.
std::size_t periods_with_arrivals(const System& system);

inline bool has_few_periods(const System& system) {
  return periods_of(system) != nullptr && periods_with_arrivals(system) < enough_periods;
}

/// When a period begins in the replay, which `factor` may have stretched. The count of periods gives the end.
double period_start(const System& system, std::size_t period);

/// For a profile, or with groups, the mean number.
double arrivals_in_period(const System& system, std::size_t period);

/// The period in which an interval of a profile begins, or to which a row of a trace belongs.
std::size_t period_of_row(const Periods& periods, std::size_t row);

/// What to call one period: "day", "week", "hour" or "period".
std::string period_noun(const System& system);

/// What the data's clock reads as the period begins; nullopt if they have no clock, or no such period.
std::optional<std::string> period_clock(const System& system, std::size_t period);

/// "2025-03-04", or "period 3" where the data have no clock.
std::string period_name(const System& system, std::size_t period);

/// The trace cut into this many equal periods, in place of any that it has.
Trace in_equal_periods(Trace trace, std::size_t count);

}  // namespace nstar::core
