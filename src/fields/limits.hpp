// The sizes past which input is refused.
#pragma once

#include "fields/basics.hpp"

namespace nstar::core::limits {

inline constexpr Count scenario_bytes = 4'000'000;
inline constexpr Count scenario_depth = 32;
inline constexpr Count scenario_nodes = 1'000'000;
inline constexpr Count data_bytes = 4'000'000'000;
inline constexpr Count servers = 1'000'000;  // also places and thresholds
inline constexpr Count present = 10'000'000;
inline constexpr Count chain_states = 200;
inline constexpr double cv = 100;
inline constexpr Count candidates = 100'000;  // also grid points and intervals
inline constexpr Count retries_per_customer = 10'000;

}  // namespace nstar::core::limits
