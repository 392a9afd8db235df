// How long each replication is. A wave is one replication in each group.
#pragma once

#include <algorithm>
#include <cmath>

#include "model/scenario.hpp"
#include "stats/measured.hpp"

namespace nstar::core {

/// Lengths depend on the settings and the traffic alone, so candidates that have run equally far have seen the same
/// customers, on any number of threads.
class Waves {
 public:
  /// `unit` is the mean number of customers in a piece that cannot be cut, such as a trace; 1 for steady arrivals.
  /// `shortest` is the fewest customers that a replication should have, unless the limit on the run is lower.
  Waves(const RunSettings& settings, double unit, Count shortest)
      : unit_(unit),
        shortest_(std::clamp(static_cast<double>(shortest), shortest_customers, longest_customers)),
        is_fixed_(settings.customers.has_value()),
        units_per_group_(units_in(static_cast<double>(settings.customers.value_or(settings.max_customers)) / groups)) {}

  [[nodiscard]] bool is_over() const { return units_done_ >= units_per_group_; }
  [[nodiscard]] Count index() const { return index_; }
  [[nodiscard]] Count customers_done() const { return std::llround(static_cast<double>(units_done_) * unit_ * groups); }

  /// In units. Each wave adds a third to the run, so the ends of replications count for less and less.
  [[nodiscard]] Count length() const {
    const Count left = units_per_group_ - units_done_;
    const Count longest = units_in(longest_customers);
    if (is_fixed_) return left / ((left + longest - 1) / longest);
    return std::min(left, std::clamp(units_done_ / 3, units_in(shortest_), longest));
  }

  void advance() {
    units_done_ += length();
    ++index_;
  }

 private:
  static constexpr auto groups = static_cast<double>(group_count);
  /// The shortest makes a first estimate take milliseconds. The longest keeps tasks small enough to share and to stop.
  static constexpr double shortest_customers = 2048;
  static constexpr double longest_customers = 262144;

  [[nodiscard]] Count units_in(double customers) const { return std::max<Count>(1, std::llround(customers / unit_)); }

  double unit_;
  double shortest_;
  bool is_fixed_;
  Count units_per_group_;
  Count units_done_ = 0;
  Count index_ = 0;
};

}  // namespace nstar::core
