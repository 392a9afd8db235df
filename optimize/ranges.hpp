// Which fields are searched, and over what values.
#pragma once

#include "optimize/race.hpp"

namespace nstar::core::search {

/// The scenario's `search`, or the default one, with a first range for each automatic field. Throws ScenarioError if
/// there is nothing to minimise or nothing would hold an automatic field back.
Space initial_space(const Scenario& scenario);

/// Ends a small pool's first automatic range just above its load, so that it grows only as far as it must.
void start_with_few_servers(Space& space, const Scenario& scenario);

/// The metrics that `outlook` reads.
std::vector<Metric> outlook_metrics();

/// What the entrants say about the values beyond an automatic range.
enum class Outlook {
  promising,  // the best setting is in the upper half
  open,       // nothing rules the upper half out
  ruled_out,  // in the upper half a waiting limit is missed, or the costs that grow with the field alone are too high
  closed,     // proved: larger values are invalid, or their price alone is too high
};

Outlook outlook(const Race& race, const Space& space, std::size_t axis);

/// The top of an automatic range once it has doubled.
double doubled_max(const Axis& axis);

}  // namespace nstar::core::search
