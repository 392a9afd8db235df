// What the real autoscalers do where a setting is left out.
#pragma once

#include "policies/policy.hpp"

namespace nstar::core {

/// With every setting of its `type` that has a default of its own. That leaves `target`, whose default under Knative
/// goes by `concurrency`, and those whose absence means something: `behavior`, `idle_servers` and `activation_scale`.
/// A policy with no `type` is returned as it is.
Policy with_defaults(Policy policy);

/// The fewest servers that the policy ever keeps.
Count fewest_servers(const Policy& policy);

/// The requests that Knative takes one replica to be good for: `concurrency` or `target`, whichever is less.
double knative_capacity(const Policy& policy, Count concurrency);

/// The customers for each replica at which the autoscaler aims. Under Knative that is a share of a replica's capacity.
double effective_target(const Policy& policy, Count concurrency);

/// "hpa", "keda", "knative" or "threshold".
std::string_view type_name(const Policy& policy);

}  // namespace nstar::core
