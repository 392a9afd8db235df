#pragma once

#include <map>

#include "simulate/events/engine.hpp"

namespace nstar::core::test {

struct WaitLog : Watcher {
  void starts_service(Count customer, double wait) override { waits[customer] = wait; }
  std::map<Count, double> waits;
};

inline Outcome run_once(const System& system, const Window& window, unsigned seed = 1, Watcher* watcher = nullptr) {
  static SamplerCache samplers;
  return run_events(Prepared(system, samplers), {}, {StreamKey(seed), window}, watcher);
}

inline Window whole_cycles(Count length) { return {.length = length, .whole_cycles = true, .longest_overrun = 20'000}; }

}  // namespace nstar::core::test
