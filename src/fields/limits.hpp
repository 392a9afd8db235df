// The sizes past which input is refused.
#pragma once

#include "fields/basics.hpp"

namespace nstar::core::limits {

inline constexpr Count scenario_bytes = 4'000'000;
inline constexpr Count scenario_depth = 32;
inline constexpr Count scenario_nodes = 1'000'000;
inline constexpr Count data_bytes = 4'000'000'000;    // of each file, as stored and as expanded
inline constexpr Count data_line_bytes = 16'000'000;  // also of a cell
inline constexpr Count data_rows = 1'000'000'000;
inline constexpr Count data_columns = 16'384;
inline constexpr Count workbook_bytes = 500'000'000;  // as stored
// Expanded size over stored size. It is not held against a file that expands to less than `freely_expanded_bytes`.
inline constexpr Count compression_ratio = 800;
inline constexpr Count workbook_ratio = 200;
inline constexpr Count freely_expanded_bytes = 32'000'000;
inline constexpr Count servers = 1'000'000;  // also places and thresholds
inline constexpr Count present = 10'000'000;
inline constexpr Count chain_states = 200;
inline constexpr Count classes = 50;
inline constexpr double cv = 100;
inline constexpr Count candidates = 100'000;  // also grid points and intervals
inline constexpr Count periods = 1000;
inline constexpr Count retries_per_customer = 10'000;
inline constexpr Count failures_per_customer = 1000;
// Work counts as never finishing: where arrivals go on, once one customer has been cut short so often; and where they
// have ended, after so many kills in a row with no service completed.
inline constexpr Count cuts_per_customer = 200;
inline constexpr Count fruitless_kills = 10'000;

}  // namespace nstar::core::limits
