#include "model/scenario_metrics.hpp"

#include "model/classes.hpp"

namespace nstar::core {

std::optional<double> service_level_within(const Scenario& scenario, std::string_view customer_class) {
  for (const std::string_view subject : {customer_class, std::string_view()}) {
    for (const Constraint& one : scenario.constraints) {
      if (is_service_level(one.metric.kind) && one.metric.customer_class == subject) return one.metric.parameter;
    }
  }
  return service_level_within(scenario);
}

std::vector<Metric> with_those_of_classes(std::vector<Metric> metrics, const System& system) {
  const std::vector<Metric> of_all = metrics;
  for (const CustomerClass& kind : system.classes) {
    for (const Metric& metric : of_all) {
      if (goes_by_class(metric.kind)) metrics.push_back(metric.of_class(kind.name));
    }
  }
  return metrics;
}

std::vector<Constraint> limits_on_arrivals(std::span<const Constraint> constraints, const System& system,
                                           std::optional<IntervalRange> range) {
  std::vector<Constraint> kept(constraints.begin(), constraints.end());
  std::erase_if(kept, [&](const Constraint& limit) {
    if (limit.metric.customer_class.empty()) return false;
    const auto index = find_class(system, limit.metric.customer_class);
    return !index || (range && !has_arrivals(std::get<Profile>(system.classes[*index].arrivals), *range));
  });
  return kept;
}

std::vector<Metric> all_metrics_of(const Scenario& scenario) {
  std::vector<Metric> metrics = with_those_of_classes(all_metrics(service_level_within(scenario)), scenario.system);
  for (Metric& metric : metrics) {
    if (is_service_level(metric.kind))
      metric.parameter = service_level_within(scenario, metric.customer_class).value_or(0);
  }
  return metrics;
}

}  // namespace nstar::core
