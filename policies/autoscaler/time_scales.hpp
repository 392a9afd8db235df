// How slowly an autoscaler moves. The times are in the scenario's unit, and the policy must have a `type`.
#pragma once

#include "policies/policy.hpp"

namespace nstar::core {

/// With its defaults. Without the section, the HPA has the same windows as with an empty one, but other limits on rate.
Behavior effective_behavior(Policy policy);

/// The longest that one reading can keep the count up, or hold it down: the windows, cool-downs and periods.
double longest_hold(const Policy& policy);

/// The shortest time with nobody present after which Knative has no replica.
double knative_time_to_zero(const Policy& policy);

/// How many polls in a row must find KEDA inactive before it scales to zero.
double keda_polls_to_zero(const Policy& policy);

/// A generous figure for the time from an arrival that finds no replica until so many have been started.
double time_to_wake(const Policy& policy, double replicas);

/// Whether the HPA's `behavior` forbids every move down.
bool never_scales_down(const Policy& policy);

}  // namespace nstar::core
