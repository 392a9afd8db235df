// Which metrics and statuses a list of rows has, for the formats that give each a column.
#pragma once

#include <span>
#include <vector>

#include "study/result.hpp"

namespace nstar::core {

/// Each name that some row has, once, in the order of results.
std::vector<Metric> metrics_of(std::span<const Row> rows);

/// The estimate under the metric's name, or null. Rows may differ in the `within` of a service level.
const Estimate* find_estimate(const Metrics& metrics, const Metric& metric);

/// The same list for people to read: without costs that have no price, and without a sole part that equals the total.
std::vector<Metric> metrics_worth_showing(std::span<const Row> rows);

/// Appends the metric unless it is in the list.
void add_once(std::vector<Metric>& metrics, const Metric& metric);

bool is_cost(const Metric& metric);
bool are_all_feasible(std::span<const Row> rows);

}  // namespace nstar::core
