// The cold start: the time from a switch-on until service can begin.
#pragma once

#include "policies/policy.hpp"

namespace nstar::core {

inline Distribution setup_time(const Policy& policy) { return policy.setup.value_or(Deterministic{0}); }

}  // namespace nstar::core
