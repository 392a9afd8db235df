// A profile of rates from a table of counts, or of single arrivals.
#pragma once

#include "input/data/table.hpp"
#include "model/scenario.hpp"

namespace nstar::core::input {

struct ProfileRequest {
  ProfileSource source;
  double interval = 1;
  /// A folded profile that repeats lasts its whole day or week, closed time included.
  bool repeat = false;
  TimeUnit unit = TimeUnit::none;
  std::optional<double> period = {};
  bool operator==(const ProfileRequest&) const = default;
};

/// Fills in interval, rates, open_times, clock_start, clock, measured_volume_cv, periods and source.
Profile profile_from(const DataTable& table, const ProfileRequest& request);

}  // namespace nstar::core::input
