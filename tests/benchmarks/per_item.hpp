// The unit in which benchmarks report.
#pragma once

#include <benchmark/benchmark.h>

#include <cstdint>

namespace nstar::core {

/// A counter that shows the time for one item, when each iteration handles `items` of them.
inline benchmark::Counter time_per_item(std::int64_t items) {
  return {static_cast<double>(items), benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

}  // namespace nstar::core
