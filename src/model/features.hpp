// What a system has, for the engines, solvers and shortcuts to hold against what they support.
#pragma once

#include "model/system.hpp"

namespace nstar::core {

// Several shortcuts support these sets whole. A feature may join one only after a look at each use of it.

/// Any traffic at servers that are always on, and that each take one customer at a time, in order of arrival.
inline constexpr Features one_at_a_time{Feature::markov_arrivals,   Feature::gap_sequence,     Feature::logged_arrivals,
                                        Feature::profile,           Feature::service_by_state, Feature::logged_service,
                                        Feature::unlimited_servers, Feature::schedule,         Feature::limited_room,
                                        Feature::patience,          Feature::retrial};

/// The policies under which servers switch on and off together.
inline constexpr Features joint_switching{
    Feature::policy,       Feature::threshold,           Feature::bilevel, Feature::periodic_trigger,
    Feature::work_trigger, Feature::oldest_wait_trigger, Feature::poll,    Feature::setup,
    Feature::idle_timeout, Feature::min_servers};
inline constexpr Features threshold_policies = joint_switching | Features{Feature::per_server};

inline constexpr Features with_slots{Feature::slots, Feature::slowdown};

/// The policies that go by a clock of their own: the real autoscalers, and a schedule.
inline constexpr Features timed_policies{Feature::warm_hours, Feature::autoscaler, Feature::hpa_loop,
                                         Feature::keda_loop, Feature::knative_loop};

/// What only the station in simulate/events/mixed/ can run.
inline constexpr Features mixed_models{Feature::classes,    Feature::groups, Feature::batches,
                                       Feature::breakdowns, Feature::off_at, Feature::random_timer};

/// A setting counts if it is given, even as 0.
Features features_of(const System& system);

/// The first feature of the system that is not supported, with its path and a clause: "the policy has `D`".
std::optional<Fault> find_unsupported(const System& system, Features supported);

/// Without the settings that can have no effect: a set-up, time-out, minimum or `off_at` of 0, groups or batches of
/// one, or patience where nobody waits.
System simplified(System system);

}  // namespace nstar::core
