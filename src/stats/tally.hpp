// What a replication adds up. Every part merges by addition.
#pragma once

#include <array>
#include <vector>

#include "stats/log_histogram.hpp"

namespace nstar::core {

/// An area is an integral over time.
enum class Sum {
  time,
  present_area,
  present_squared_area,
  queue_area,
  orbit_area,
  busy_area,
  not_off_area,
  server_area,
  overtime_area,  // servers who finish a customer after their shift
  full_time,
  arrivals,
  served,
  lost,
  abandoned,
  startups,
  retries,
  blocked_attempts,
  abandoned_attempts,
  wait,
  wait_squared,
  waited,
  sojourn,
  late,           // served after more than the service level's time
  late_attempts,  // the same, counted from the last entry to the station
  abandoned_wait,
  quick_abandons,  // those of the abandoned who leave too soon to count against the service level
  quick_abandoned_attempts,
  busy_periods,
  busy_period_time,
  closed_time,  // outside a profile's open hours, where only cycles are measured
  // Under an autoscaler.
  interrupted,        // customers whose service was cut short at least once
  zeroed_with_work,   // times that the count fell to 0 with someone in the station
  doubled_for_one,    // times that it rose above 1 for a lone customer
  stopped_in_set_up,  // replicas that were stopped before they were ready
  // Kept by the mixed station alone, where a service without batches counts as a batch of one.
  batches,
  batched,       // the customers in them
  at_work_area,  // servers on shift that have a batch
  down_area,
  // Over those busy periods, and those cycles, that were seen from beginning to end.
  whole_busy_time,
  whole_busy_time_squared,
  whole_cycles,
  whole_cycle_time,
  whole_cycle_time_squared,
  // Of a run of their own: see simulate/rare_losses.hpp.
  customers_sampled,
  losses_sampled,
  count,
};

/// Control variates: sums over the random draws of a run whose means are known to be 0. See simulate/controls.hpp.
inline constexpr std::size_t control_count = 5;
using ControlSums = std::array<double, control_count>;

/// What the metrics derive from.
struct Tally {
  std::array<double, static_cast<std::size_t>(Sum::count)> sums{};
  ControlSums controls{};
  LogHistogram waits;
  LogHistogram sojourns;
  /// The same for each class, if there are any.
  std::vector<Tally> classes;

  /// That of a class, which is empty if nothing has been added to it; or for no class, this.
  [[nodiscard]] const Tally& of(std::optional<std::size_t> customer_class) const;

  double& operator[](Sum sum) { return sums[static_cast<std::size_t>(sum)]; }
  double operator[](Sum sum) const { return sums[static_cast<std::size_t>(sum)]; }
  Tally& operator+=(const Tally& other);
  Tally& operator*=(double factor);

  template <class Archive>
  void serialize(Archive& archive) {
    archive(sums, controls, waits, sojourns, classes);
  }
};

template <class Entry>
[[gnu::noinline]] void grow_to_hold(std::vector<Entry>& list, std::size_t index) {
  list.resize(index + 1);
}

/// The entry, after growing the list to hold it.
template <class Entry>
[[gnu::always_inline]] inline Entry& grown_at(std::vector<Entry>& list, std::size_t index) {
  if (index >= list.size()) [[unlikely]] {
    grow_to_hold(list, index);
  }
  return list[index];
}

/// Adds entry by entry, to any depth; a missing entry counts as empty.
template <class Entry>
void add_to(Entry& total, const Entry& part) {
  total += part;
}
template <class Entry>
void add_to(std::vector<Entry>& total, const std::vector<Entry>& part) {
  total.resize(std::max(total.size(), part.size()));
  for (std::size_t i = 0; i < part.size(); ++i) add_to(total[i], part[i]);
}

/// What the distributions derive from. These get no intervals, so all groups share one.
struct Shapes {
  using Table = std::vector<std::vector<double>>;

  std::vector<double> time_by_present;
  std::vector<double> arrivals_by_present;
  Table time_by_station_and_orbit;
  LogHistogram cycles;
  LogHistogram busy_periods;
  LogHistogram idle_periods;
  // Under Markov-renewal arrivals.
  Table time_by_type_and_busy;
  Table busy_product_area;  // [i][j] + [j][i] is the area of busy_i * busy_j, for two different types
  Table time_by_busy_pair;  // with exactly two types, while both counts are below largest_pair
  static constexpr std::size_t largest_pair = 1000;

  Shapes& operator+=(const Shapes& other);
  Shapes& operator*=(double factor);

  template <class Archive>
  void serialize(Archive& archive) {
    archive(time_by_present, arrivals_by_present, time_by_station_and_orbit, cycles, busy_periods, idle_periods,
            time_by_type_and_busy, busy_product_area, time_by_busy_pair);
  }
};

/// `waits` is the histogram of all groups together.
Distributions to_distributions(const Shapes& shapes, const LogHistogram& waits);

}  // namespace nstar::core
