#include "output/columns.hpp"

#include <algorithm>
#include <set>

namespace nstar::core {
namespace {

bool has_within(const Metric& metric) {
  return metric.kind == MetricKind::service_level || metric.kind == MetricKind::attempt_service_level;
}

bool is_cost(const Metric& metric) { return info(metric.kind).dimension == Dimension::cost_per_time; }

}  // namespace

std::vector<Metric> metrics_of(std::span<const Row> rows) {
  std::set<Metric> found;
  for (const Row& row : rows) {
    for (const auto& [metric, estimate] : row.metrics) found.insert(has_within(metric) ? Metric{metric.kind} : metric);
  }
  return {found.begin(), found.end()};
}

const Estimate* find_estimate(const Metrics& metrics, const Metric& metric) {
  const auto found = metrics.lower_bound(has_within(metric) ? Metric{metric.kind} : metric);
  if (found == metrics.end() || found->first.kind != metric.kind) return nullptr;
  return has_within(metric) || found->first == metric ? &found->second : nullptr;
}

std::vector<Metric> metrics_worth_showing(std::span<const Row> rows) {
  std::vector<Metric> metrics = metrics_of(rows);
  std::erase_if(metrics, [&](const Metric& metric) {
    return is_cost(metric) && std::all_of(rows.begin(), rows.end(), [&](const Row& row) {
             const Estimate* estimate = find_estimate(row.metrics, metric);
             return estimate == nullptr || estimate->high == 0;
           });
  });
  // The total comes first, and its parts straight after it.
  if (std::count_if(metrics.begin(), metrics.end(), is_cost) == 2) {
    const auto differs = [&](const Row& row) {
      const Estimate* total = find_estimate(row.metrics, metrics[0]);
      const Estimate* part = find_estimate(row.metrics, metrics[1]);
      return total != nullptr && part != nullptr && total->value != part->value;
    };
    if (std::none_of(rows.begin(), rows.end(), differs)) metrics.erase(metrics.begin() + 1);
  }
  return metrics;
}

}  // namespace nstar::core
