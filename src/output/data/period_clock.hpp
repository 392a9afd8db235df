// The `clock` of a period, in JSON and CSV alike.
#pragma once

#include <optional>
#include <string>

#include "model/periods.hpp"
#include "model/scenario.hpp"

namespace nstar::core {

/// Nullopt if the data have no clock.
inline std::optional<std::string> clock_of_period(const Scenario& scenario, std::size_t period) {
  const Periods* periods = periods_of(scenario.system);
  if (periods == nullptr || period >= periods->clocks.size()) return {};
  return periods->clocks[period];
}

}  // namespace nstar::core
