// The pieces that text results share. Those that return a table serve any format for people.
#pragma once

#include <iosfwd>
#include <span>
#include <string>
#include <string_view>

#include "output/text/table.hpp"
#include "study/result.hpp"

namespace nstar::core {

/// "Mean wait", "Service level within 20 s".
std::string metric_label(const Metric& metric, TimeUnit time_unit);

/// "Mean wait (min)".
std::string label_with_unit(const Metric& metric, TimeUnit time_unit);

/// The estimate in the unit that is shown; empty if there is none.
std::string estimate_cell(const Metrics& metrics, const Metric& metric);

/// "Mean wait at most 2 min".
std::string constraint_label(const Constraint& constraint, TimeUnit time_unit);

/// A line for each metric of the row: label, estimate, unit, and the name that a constraint would use.
Table metric_list(const Row& row, TimeUnit time_unit);

/// A line for each constraint: the row's value, and by how much it clears or misses the limit.
Table constraint_list(const Row& row, const Scenario& scenario);

/// A line for each row: its settings, its status if that is wanted, and the metrics.
Table row_table(std::span<const Row> rows, std::span<const Metric> metrics, TimeUnit time_unit, bool with_status);

/// Wraps at 100 characters, escapes control characters and ends the line.
void write_paragraph(std::ostream& out, std::string_view text);

/// The scenario's name and an empty line, if it has one.
void write_title(std::ostream& out, const Scenario& scenario);

/// An empty line, the caption and the table; nothing if the table has no rows.
void write_section(std::ostream& out, std::string_view caption, const Table& table);

void write_warnings(std::ostream& out, const ResultBase& result);

/// The warnings, and how the figures were found.
void write_footer(std::ostream& out, const ResultBase& result);

}  // namespace nstar::core
