#include "optimize/problems/one_scenario.hpp"

#include "model/fields.hpp"
#include "model/triggers.hpp"
#include "model/validity.hpp"

namespace nstar::core::search {

OneScenario::OneScenario(Scenario scenario, Space searched) : scenario_(std::move(scenario)) {
  space = std::move(searched);
  objective = {MetricKind::cost_rate};
  constraints = scenario_.constraints;
  run = scenario_.run;
  // Every point copies the scenario, and needs neither of these.
  scenario_.search.clear();
  scenario_.variants.clear();
}

System OneScenario::system_at(const Point& point) const { return with(scenario_, settings_at(space, point)).system; }

std::variant<std::vector<Part>, Fault> OneScenario::parts(const Point& point) const {
  try {
    Part part{point, system_at(point)};
    if (auto fault = find_invalid(part.system)) return *fault;
    // Points that differ only in fields with no effect get one key, and so share a run.
    for (std::size_t i = 0; i < space.size(); ++i) {
      if (is_idle_field(part.system, space[i].path)) part.key[i] = -1;
    }
    return std::vector{std::move(part)};
  } catch (const ScenarioError& bad_value) {
    return bad_value.fault();
  }
}

}  // namespace nstar::core::search
