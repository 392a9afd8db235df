// Simpler systems that stand in for one: for a quick answer, or for a search to start from.
#pragma once

#include "model/system.hpp"

namespace nstar::core {

/// One interval of a profile as a steady load: Poisson arrivals at its rate, with its own mean service, and no rota.
System alone_in_interval(const System& system, std::size_t interval);

/// As an Erlang calculator takes it: Poisson arrivals on an average day, and exponential service and patience with the
/// same means. Logged arrivals stay as they are.
System erlang_twin(System system);

/// The same, and without what no such calculator has: a policy, an orbit, or a slowdown other than a full server's.
System plain_twin(System system);

/// The same work in each interval, done in services of one mean.
System with_one_mean_service(System system);

}  // namespace nstar::core
