// Where a profile, as it was read, may not be the forecast that the user means.
#pragma once

#include <string>
#include <vector>

#include "model/scenario.hpp"

namespace nstar::core {

std::vector<std::string> forecast_warnings(const Scenario& scenario);

}  // namespace nstar::core
