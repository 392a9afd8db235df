// The intervals of a profile in tables and sentences, which `evaluate`, `compare` and `plan` share.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "output/summary/table.hpp"
#include "study/intervals.hpp"

namespace nstar::core {

/// The metrics that a table of staffing shows: the constrained ones, and those that every planner looks at.
std::vector<Metric> staffing_metrics(const Scenario& scenario);

/// The intervals that a table lists: of a stretch with neither arrivals nor servers, only the first.
std::vector<std::size_t> listed_intervals(std::span<const IntervalRow> intervals);

/// A line for each of those: its start, the arrivals expected, the servers, the status and the staffing_metrics.
Table interval_table(std::span<const IntervalRow> intervals, const Scenario& scenario);

/// "Taken one by one, 2 of the 24 intervals miss a constraint."; empty if none does.
std::string missed_intervals(std::span<const IntervalRow> intervals);

}  // namespace nstar::core
