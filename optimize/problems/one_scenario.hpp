// The plain problem: the cheapest setting of one scenario, with each setting run as it is.
#pragma once

#include "model/fields.hpp"
#include "model/validity.hpp"
#include "optimize/problem.hpp"

namespace nstar::core::search {

class OneScenario final : public Problem {
 public:
  OneScenario(Scenario scenario, Space searched) : scenario_(std::move(scenario)) {
    space = std::move(searched);
    objective = {MetricKind::cost_rate};
    constraints = scenario_.constraints;
    run = scenario_.run;
    // Every point copies the scenario, and needs neither of these.
    scenario_.search.clear();
    scenario_.variants.clear();
  }

  /// Throws ScenarioError if a field cannot hold its value. The system may still break a rule between fields.
  [[nodiscard]] System system_at(const Point& point) const { return with(scenario_, settings_at(space, point)).system; }

  [[nodiscard]] std::variant<std::vector<Part>, Fault> parts(const Point& point) const override {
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

  [[nodiscard]] std::optional<Measured> measure(const Point& /*point*/, const Query& query,
                                                PartFigures figures) const override {
    return (*figures.front())[query.metric];
  }

 private:
  Scenario scenario_;
};

}  // namespace nstar::core::search
