#include "output/columns.hpp"

#include <algorithm>
#include <set>

namespace nstar::core {
namespace {

/// A column goes by the metric's name, and the `within` of a service level is no part of that.
Metric column_of(const Metric& metric) { return is_service_level(metric.kind) ? Metric{metric.kind} : metric; }

}  // namespace

std::vector<Metric> metrics_of(std::span<const Row> rows) {
  std::set<Metric> found;
  for (const Row& row : rows) {
    for (const auto& [metric, estimate] : row.metrics) found.insert(column_of(metric));
  }
  return {found.begin(), found.end()};
}

const Estimate* find_estimate(const Metrics& metrics, const Metric& metric) {
  const auto found = metrics.lower_bound(column_of(metric));
  return found != metrics.end() && column_of(found->first) == column_of(metric) ? &found->second : nullptr;
}

std::vector<Metric> metrics_worth_showing(std::span<const Row> rows) {
  std::vector<Metric> metrics = metrics_of(rows);
  std::erase_if(metrics, [&](const Metric& metric) {
    return is_cost(metric) && std::ranges::all_of(rows, [&](const Row& row) {
             const Estimate* estimate = find_estimate(row.metrics, metric);
             return estimate == nullptr || estimate->high == 0;
           });
  });
  // Of just two costs, the first is the total and the second its only part.
  if (std::ranges::count_if(metrics, is_cost) == 2) {
    const auto first = std::ranges::find_if(metrics, is_cost);
    const auto second = std::find_if(first + 1, metrics.end(), is_cost);
    const auto differs = [&](const Row& row) {
      const Estimate* total = find_estimate(row.metrics, *first);
      const Estimate* part = find_estimate(row.metrics, *second);
      return total != nullptr && part != nullptr && total->value != part->value;
    };
    if (std::ranges::none_of(rows, differs)) metrics.erase(second);
  }
  return metrics;
}

void add_once(std::vector<Metric>& metrics, const Metric& metric) {
  if (std::ranges::count(metrics, metric) == 0) metrics.push_back(metric);
}

bool is_cost(const Metric& metric) { return info(metric.kind).dimension == Dimension::cost_per_time; }

bool are_all_feasible(std::span<const Row> rows) {
  return std::ranges::all_of(rows, [](const Row& row) { return row.status == Status::feasible; });
}

}  // namespace nstar::core
