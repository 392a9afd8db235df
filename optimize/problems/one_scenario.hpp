// The plain problem: the cheapest setting of one scenario, with each setting run as it is. With periods, the
// cost is that on the log, and each limit is held against a bound over the periods to come.
#pragma once

#include <utility>

#include "model/describe.hpp"
#include "model/fields.hpp"
#include "model/money.hpp"
#include "model/validity.hpp"
#include "optimize/problem.hpp"

namespace nstar::core::search {

class OneScenario final : public Problem {
 public:
  OneScenario(Scenario scenario, Space searched) : scenario_(std::move(scenario)), rule_(scenario_.run.confidence) {
    space = std::move(searched);
    objective = {MetricKind::cost_rate};
    constraints = scenario_.constraints;
    variant_names.resize(constraints.size());
    run = scenario_.run;
    if (const auto unit = find_price_time(name(scenario_.time_unit))) second = 1000 / unit->milliseconds;
    // Every point copies the scenario, and needs none of these.
    scenario_.search.clear();
    scenario_.variants.clear();
    scenario_.robust.clear();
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
    const Figures& own = *figures.front();
    if (query.limit == nullptr || own.forecasts.empty()) return own[query.metric];
    // A percentile has a bound only in its linear form.
    const auto sample = own.samples.find(query.metric);
    if (sample == own.samples.end() || linear_form(*query.limit).metric != query.metric) return {};
    if (std::exchange(own.bounds_leave_out, query.left_out) != query.left_out) own.bounds.clear();
    const auto [bound, is_new] = own.bounds.try_emplace({query.metric, query.limit->is_max(), query.limit->in_periods});
    if (is_new) bound->second = rule_.bound(sample->second, *query.limit, query.left_out);
    return bound->second;
  }

 private:
  Scenario scenario_;
  PeriodRule rule_;
};

}  // namespace nstar::core::search
