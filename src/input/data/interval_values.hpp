// A further column of a profile's file, such as the handling time, as a value for each interval.
#pragma once

#include "input/data/profile.hpp"

namespace nstar::core::input {

struct ValueColumn {
  std::string name;
  /// Of bare numbers, if they are times. Empty for the scenario's.
  std::string unit;
  bool holds_shares = false;
};

/// Times are averaged over the arrivals of an interval's rows, and shares over the rows. A row with no arrivals needs
/// no value, and an interval with none gets the average of all.
ByInterval interval_values(const DataTable& table, const ProfileRequest& request, const ValueColumn& wanted);

}  // namespace nstar::core::input
