// The plain problem: the cheapest setting of one scenario, with each setting run as it is.
#pragma once

#include "optimize/problem.hpp"

namespace nstar::core::search {

class OneScenario final : public Problem {
 public:
  OneScenario(Scenario scenario, Space searched);

  /// Throws ScenarioError if a field cannot hold its value. The system may still break a rule between fields.
  [[nodiscard]] System system_at(const Point& point) const;

  [[nodiscard]] std::variant<std::vector<Part>, Fault> parts(const Point& point) const override;
  [[nodiscard]] std::optional<Measured> measure(const Point& /*point*/, const Query& query,
                                                PartFigures figures) const override {
    return (*figures.front())[query.metric];
  }

 private:
  Scenario scenario_;
};

}  // namespace nstar::core::search
