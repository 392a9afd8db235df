// A profile of rates from a table of counts, or of single arrivals.
#pragma once

#include "input/data/rows.hpp"
#include "model/scenario.hpp"

namespace nstar::core::input {

struct ProfileRequest {
  ProfileSource source;
  double interval = 1;
  /// A folded profile that repeats lasts its whole day or week, closed time included.
  bool repeat = false;
  TimeUnit unit = TimeUnit::none;
  std::optional<double> period = {};
  std::optional<OpeningHours> open = {};
  bool operator==(const ProfileRequest&) const = default;
};

/// Fills in all but volume_cv and intervals_per_day.
Profile profile_from(const DataTable& table, const ProfileRequest& request);

/// Which intervals of that profile the rows go into.
struct PlacedRows {
  struct Place {
    /// Among the selected rows. With a column for each day, a row has a place on each.
    std::size_t index = 0;
    std::size_t interval = 0;
    double arrivals = 0;
  };
  Selection rows;
  std::size_t intervals = 0;
  std::vector<Place> places = {};
};
PlacedRows place_rows(const DataTable& table, const ProfileRequest& request);

}  // namespace nstar::core::input
