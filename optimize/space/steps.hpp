// The fields of a real autoscaler, and of a schedule, move in steps: a controller takes only some values, and acts the
// same on many of those.
#pragma once

#include "optimize/space/space.hpp"

namespace nstar::core::search {

/// Whether the field's axis comes from stepped_axis.
bool is_stepped(const Scenario& scenario, std::string_view path);

/// One value for each that the controller can tell apart, or round ones where there are many. Today's value stands for
/// those that act as it does. Throws ScenarioError if the controller would take none of those asked for.
Axis stepped_axis(const Scenario& scenario, const SearchField& field);

/// What an operator would tune: the minimum, the target, and the times that keep replicas up.
std::vector<std::string> paths_of_autoscaler(const System& system);

}  // namespace nstar::core::search
