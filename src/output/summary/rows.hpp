// Metrics, constraints and fields in words, and rows of them in tables, for any format that people read.
#pragma once

#include <span>
#include <string>

#include "output/summary/table.hpp"
#include "study/result.hpp"

namespace nstar::core {

/// "Threshold N", "Servers"; the path itself for a field with no everyday name.
std::string field_label(const std::string& path);

/// "Mean wait", "Service level within 20 s".
std::string metric_label(const Metric& metric, TimeUnit time_unit);

/// "Mean wait (min)".
std::string label_with_unit(const Metric& metric, TimeUnit time_unit);

/// The estimate in the unit that is shown; empty if there is none.
std::string estimate_cell(const Metrics& metrics, const Metric& metric);

/// "at most 2 min".
std::string limit_text(const Constraint& constraint, TimeUnit time_unit);

/// "Mean wait at most 2 min".
std::string constraint_label(const Constraint& constraint, TimeUnit time_unit);

/// A line for each metric of the row: label, estimate, unit, and the name that a constraint would use.
Table metric_list(const Row& row, TimeUnit time_unit);

/// A line for each constraint: the row's value, and by how much it clears or misses the limit.
Table constraint_list(const Row& row, const Scenario& scenario);

/// A line for each row: its settings, its status if that is wanted, and the metrics.
Table row_table(std::span<const Row> rows, std::span<const Metric> metrics, TimeUnit time_unit, bool with_status);

/// The same for a sweep: with the metrics that are worth showing, and with statuses if they say anything.
Table sweep_table(std::span<const Row> rows, const Scenario& scenario);

}  // namespace nstar::core
