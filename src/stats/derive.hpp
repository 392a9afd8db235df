// How each metric follows from the tallies.
#pragma once

#include <array>
#include <optional>

#include "stats/group_sums.hpp"

namespace nstar::core {

/// For each kind of unseen event, what it would add to the tallies of all groups together; nullopt if nothing.
using UnseenTallies = std::array<std::optional<Tally>, unseen_kinds>;

/// A ratio of sums over all groups, never a mean of ratios. Nullopt if it is infinite or nothing was seen to base it
/// on.
std::optional<Measured> derive(const Metric& metric, Groups groups, const System& system, const Traits& traits,
                               const UnseenTallies& unseen = {}, const GroupWeights& weights = {});

/// Whether enough busy periods ended to say anything about them.
bool has_cycles(Groups groups);

}  // namespace nstar::core
