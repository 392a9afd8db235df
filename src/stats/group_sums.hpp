// The sums of a run's groups as figures with errors, which allow for events that the run saw seldom or never.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>

#include "stats/group_weights.hpp"
#include "stats/tally.hpp"
#include "stats/traits.hpp"

namespace nstar::core {

using GroupTallies = std::array<Tally, group_count>;
/// At most group_count of them.
using Groups = std::span<const Tally>;
using HistogramOf = LogHistogram Tally::*;

/// An event that shows in fewer groups than this is rare: the spread between groups understates its error.
inline std::ptrdiff_t groups_for_common_event(Groups groups) { return (std::ssize(groups) + 1) / 2; }

/// The waits, or the sojourns, of all groups together.
LogHistogram pooled(Groups groups, HistogramOf histogram, std::optional<std::size_t> customer_class = {},
                    const GroupWeights& weights = {});

/// What the formulas of the metrics are written in.
class GroupSums {
 public:
  /// `added` holds events that the run did not see. They are shared evenly among the groups, as if it had.
  /// With a class, all figures are those of its customers.
  GroupSums(Groups groups, const GroupWeights& weights, const Tally& added, const System& system, const Traits& traits,
            std::optional<std::size_t> customer_class)
      : groups_(groups),
        weights_(weights),
        added_(added),
        system_(system),
        traits_(traits.of_class(customer_class)),
        class_(customer_class) {}

 protected:
  static constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

  [[nodiscard]] double size() const { return static_cast<double>(groups_.size()); }
  [[nodiscard]] Measured per_served(const Measured& amount) const { return amount / total(Sum::served); }

  template <class Read>
  [[nodiscard]] ByGroup each_group(Read read) const {
    const double added = read(added_.of(class_)) / size();
    ByGroup values{};
    std::ranges::transform(groups_, values.begin(), [&](const Tally& group) { return read(group.of(class_)) + added; });
    return values;
  }

  [[nodiscard]] ByGroup sums(Sum sum) const;

  [[nodiscard]] Measured total(Sum sum) const { return weights_.mean(sums(sum), groups_.size()); }

  /// A total of events that may be rare, with what one more would add: as much as each of those seen, or
  /// `unseen_size` if none was.
  [[nodiscard]] Measured with_rare_allowance(const ByGroup& values, double unseen_size) const;

  /// The total of a part of a whole. Either the part or the rest may be rare.
  [[nodiscard]] Measured part_of(const ByGroup& part, const ByGroup& whole, double unseen_size) const;

  [[nodiscard]] Measured maybe_rare(Sum sum, bool can_happen, double unseen_size) const;

  [[nodiscard]] double unseen_duration() const { return traits_.burst * traits_.typical_wait; }
  [[nodiscard]] Measured events(Sum sum, bool can_happen) const { return maybe_rare(sum, can_happen, traits_.burst); }
  [[nodiscard]] Measured durations(Sum sum, bool can_happen) const;

  [[nodiscard]] Measured share_at_most(HistogramOf histogram, double time) const;
  [[nodiscard]] Measured percentile(HistogramOf histogram, double share) const;

  Groups groups_;
  const GroupWeights& weights_;
  const Tally& added_;
  const System& system_;
  Traits traits_;
  std::optional<std::size_t> class_;
};

}  // namespace nstar::core
