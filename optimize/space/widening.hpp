// Whether an automatic range should grow.
#pragma once

#include "optimize/selection/race.hpp"

namespace nstar::core::search {

/// What the entrants say about the values beyond a range.
enum class Prospect {
  promising,  // the best setting is in the upper half
  open,       // nothing rules the upper half out
  ruled_out,  // in the upper half a waiting limit is missed, or the costs that grow with the field alone are too high
  closed,     // proved: the range is the user's, or larger values are invalid, or their price alone is too high
};

Prospect prospect_beyond(const Race& race, const Space& space, std::size_t axis);

/// The metrics that it reads.
inline std::vector<Metric> prospect_metrics() {
  using enum MetricKind;
  return {{cost_holding}, {cost_server}, {cost_running}, {cost_loss}, {cost_abandon}};
}

}  // namespace nstar::core::search
