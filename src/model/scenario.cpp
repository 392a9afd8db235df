#include "model/scenario.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace nstar::core {

std::string_view name(Status status) {
  constexpr std::array<std::string_view, 5> names{"feasible", "infeasible", "undecided", "unstable", "invalid"};
  return names.at(static_cast<std::size_t>(status));
}

std::optional<double> service_level_within(const Scenario& scenario) {
  for (const Constraint& constraint : scenario.constraints) {
    if (is_service_level(constraint.metric.kind)) return constraint.metric.parameter;
  }
  return {};
}

}  // namespace nstar::core
