// How long each replication is. A wave is one replication in each group.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/scenario.hpp"
#include "stats/measured.hpp"

namespace nstar::core {

/// Lengths depend on the settings and the traffic alone, so candidates that have run equally far have seen the same
/// customers, on any number of threads.
class Waves {
 public:
  /// `unit` is the mean number of customers in a piece that cannot be cut, such as a trace; 1 for steady arrivals.
  /// `shortest` is the fewest customers that a replication should have, unless the limit on the run is lower.
  /// If it `may_screen` and such pieces are long, the first wave is made in two steps, of which the first has only a
  /// few groups. Most of the settings in a search have lost by then.
  Waves(const RunSettings& settings, double unit, Count shortest, bool may_screen)
      : unit_(unit),
        shortest_(std::clamp(static_cast<double>(shortest), shortest_customers, longest_customers)),
        is_fixed_(settings.customers.has_value()),
        units_per_group_(units_in(static_cast<double>(settings.customers.value_or(settings.max_customers)) / groups)),
        screens_(may_screen && !is_fixed_ && unit >= shortest_screened_unit) {}

  [[nodiscard]] bool is_over() const { return units_done_ >= units_per_group_; }
  [[nodiscard]] Count index() const { return index_; }
  [[nodiscard]] Count customers_done() const {
    return std::llround((static_cast<double>(units_done_) * groups + static_cast<double>(first_group_)) * unit_);
  }

  /// About how many more it takes to have done so many: at least the next step, and at most all that is allowed.
  [[nodiscard]] double customers_until(Count customers) const {
    const auto done = static_cast<double>(customers_done());
    if (is_over() || static_cast<double>(customers) <= done) return 0;
    const double step = static_cast<double>(length()) * unit_ * static_cast<double>(end_group() - first_group_);
    const double allowed = static_cast<double>(units_per_group_) * unit_ * groups;
    return std::max(step, std::min(static_cast<double>(customers), allowed) - done);
  }

  /// The groups of the next step.
  [[nodiscard]] std::size_t first_group() const { return first_group_; }
  [[nodiscard]] std::size_t end_group() const { return screens_ ? screening_groups : group_count; }
  static constexpr std::size_t screening_groups = 8;

  /// In units. Each wave adds a third to the run, so the ends of replications count for less and less.
  [[nodiscard]] Count length() const {
    const Count left = units_per_group_ - units_done_;
    // Where each replication pays for a long warm-up, they double instead.
    const bool is_slow = shortest_ >= longest_customers / 2;
    const Count longest = units_in(is_slow ? 32 * shortest_ : longest_customers);
    if (is_fixed_) return left / ((left + longest - 1) / longest);
    return std::min(left, std::clamp(is_slow ? units_done_ : units_done_ / 3, units_in(shortest_), longest));
  }

  void advance() {
    first_group_ = std::exchange(screens_, false) ? screening_groups : 0;
    if (first_group_ > 0) return;
    units_done_ += length();
    ++index_;
  }

 private:
  static constexpr auto groups = static_cast<double>(group_count);
  /// The shortest makes a first estimate take milliseconds. The longest keeps tasks small enough to share and to stop.
  static constexpr double shortest_customers = 2048;
  static constexpr double longest_customers = 262144;
  /// The few groups then still have twice the customers of any other first step.
  static constexpr double shortest_screened_unit = 16384;

  [[nodiscard]] Count units_in(double customers) const { return std::max<Count>(1, std::llround(customers / unit_)); }

  double unit_;
  double shortest_;
  bool is_fixed_;
  Count units_per_group_;
  bool screens_;
  std::size_t first_group_ = 0;
  Count units_done_ = 0;
  Count index_ = 0;
};

}  // namespace nstar::core
