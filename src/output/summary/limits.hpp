// Constraints in words, and how rows stand against them.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "output/summary/rows.hpp"
#include "study/periods.hpp"

namespace nstar::core {

/// "on 13 of 14 days" for "13 of 14", and "in weeks" for "".
std::string in_periods_text(std::string_view amount, const Units& units);

/// "the limit" or "the limits".
std::string_view the_limits(const Scenario& scenario);

bool has_limit_on_each_period(const Scenario& scenario);

/// For a table in which a status may be a variant's doing. Empty without `robust`.
std::string robust_status_note(const Scenario& scenario);

/// " in each interval", " over each day" or " over the whole run"; empty if the limit names no span.
std::string span_text(const Constraint& constraint);

/// "at most 2 min", "at most 45 s on 90% of days".
std::string limit_text(const Constraint& constraint, const Units& units);

/// "Mean wait at most 2 min".
std::string constraint_label(const Constraint& constraint, const Units& units);

/// A line for each constraint: the row's value, and by how much it clears or misses the limit. A limit on each period
/// has the count of the row's periods that are within it, and likewise one on each interval or day of a profile.
Table constraint_list(const Row& row, const Scenario& scenario, std::span<const PeriodRow> periods = {},
                      std::span<const IntervalRow> intervals = {}, std::span<const DayRow> days = {});

/// The constrained metrics, or with none the one that customers notice.
std::vector<Metric> judged_metrics(const Scenario& scenario);

/// The metric that comes nearest to its limit or breaks it by the most: "a mean wait of 2.4 min". May be empty.
std::string tightest_figure(const Row& row, const Scenario& scenario, const Units& units);

/// The indices of the rows that have figures, the worst first. A row is null if nobody arrives in it.
std::vector<std::size_t> worst_first(std::span<const Row* const> rows, const Scenario& scenario);

/// What a long table lists.
struct Listed {
  std::size_t count = 0;
  std::string noun;
  /// For --table.
  std::string_view table_name;
};

/// Keeps the worst few lines of a table that has one for each row, and notes the range of all and where to find them.
Table worst_lines(Table table, std::span<const Row* const> rows, const Scenario& scenario, const Listed& listed);

}  // namespace nstar::core
