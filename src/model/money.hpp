// The times that prices are quoted per.
#pragma once

#include <optional>
#include <string_view>

#include "model/scenario.hpp"

namespace nstar::core {

struct PriceTime {
  /// As `cost.per` has it.
  std::string_view name;
  /// As in "per hour".
  std::string_view word;
  double milliseconds = 0;
};

/// By any of its spellings: "h", "hour", "month". A month is 730 hours, and a year 12 months.
std::optional<PriceTime> find_price_time(std::string_view text);

/// The factor that takes a cost per time unit to one per `cost.per`; 1 if the scenario has no such time.
double cost_factor(const Scenario& scenario);

}  // namespace nstar::core
