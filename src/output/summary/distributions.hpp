// Distributions in the forms that text, data and reports share.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "model/state_distributions.hpp"

namespace nstar::core {

/// One of the times that has a distribution.
struct TimeKind {
  std::optional<TimeHistogram> Distributions::*histogram;
  /// Its key in JSON, which also names the table of its bins.
  std::string_view name;
  std::string_view cumulative_table;
  std::string_view title;
  /// What its shares are of.
  std::string_view counted;
};

inline constexpr std::array time_kinds{
    TimeKind{&Distributions::wait, "wait", "wait_cumulative", "Wait, W", "served customers"},
    TimeKind{&Distributions::cycle, "cycle", "cycle_cumulative", "Cycle, C", "cycles"},
    TimeKind{&Distributions::busy_period, "busy_period", "busy_period_cumulative", "Busy period, B", "busy periods"},
    TimeKind{&Distributions::idle_period, "idle_period", "idle_period_cumulative", "Idle period, I", "idle periods"}};

/// The histogram's own, or else the sums of its bins.
CumulativeTimes cumulative_of(const TimeHistogram& histogram);

/// Bins of equal width over the counts, without tails that would be too low to see.
struct CountRange {
  std::size_t first = 0;
  std::size_t width = 1;
  std::size_t bins = 0;

  CountRange(const std::vector<double>& shares, std::size_t most_bins);

  [[nodiscard]] std::size_t start(std::size_t bin) const { return first + bin * width; }
  /// "3", "10 to 14".
  [[nodiscard]] std::string text(std::size_t bin) const;
  [[nodiscard]] double share(const std::vector<double>& shares, std::size_t bin) const;
};

/// `Distributions::station_by_orbit` in such bins.
struct OrbitGrid {
  CountRange station;
  CountRange orbit;
  /// By the bin of the station, and then that of the orbit.
  std::vector<std::vector<double>> shares{};
};

OrbitGrid orbit_grid(const std::vector<std::vector<double>>& shares, std::size_t most_station_bins,
                     std::size_t most_orbit_bins);

}  // namespace nstar::core
