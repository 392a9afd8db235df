#include "model/metric.hpp"

#include "support/catch.hpp"

namespace nstar::core {

TEST_CASE("the metrics' declarations agree with each other") {
  for (const MetricInfo& metric : metric_table()) {
    INFO(metric.name);
    const Metric example{metric.kind, is_percentile(metric.kind) ? 99.9 : 0};
    CHECK(parse_metric(name(example)) == example);
    CHECK(metric.is_cost_part ==
          (metric.dimension == Dimension::cost_per_time && metric.kind != MetricKind::cost_rate));
    CHECK(metric.at_most.has_value() == is_percentile(metric.kind));
    if (metric.is_state) CHECK(metric.over == MetricInfo::Over::time);
    if (!metric.at_most) continue;
    const MetricInfo& share = info(*metric.at_most);
    CHECK((share.parameter == MetricInfo::Takes::limit && share.needs == metric.needs && share.over == metric.over));
    CHECK(!parse_metric(share.name));
  }
}

TEST_CASE("the running cost needs details only if a policy switches servers that have a price") {
  System system;
  system.cost.running = 1;
  CHECK(needs_only_totals(system, MetricKind::cost_rate));
  system.policy.emplace();
  CHECK(!needs_only_totals(system, MetricKind::cost_rate));
  system.cost.running = 0;
  CHECK(needs_only_totals(system, MetricKind::cost_rate));
}

}  // namespace nstar::core
