// The rows that a source selects, each with its time.
#pragma once

#include <cstdint>
#include <vector>

#include "input/data/times.hpp"
#include "model/wall_clock.hpp"

namespace nstar::core::input {

struct OrderedArrivals {
  /// The first is the time before the first arrival.
  Column gaps;
  /// Which selected row each arrival is; empty if they were in order. Ties keep the file's order.
  std::vector<std::uint32_t> order;
  std::shared_ptr<const Periods> periods;
  std::optional<WallClock> clock;
  /// As Trace::origin.
  double origin = 0;

  /// From values in the file's order.
  [[nodiscard]] std::vector<double> arrange(std::vector<double> values) const;
};

struct TimedRows {
  /// Applies where, missing (to the times), from and to. Throws if no row is left. The table must outlive this.
  TimedRows(const DataTable& table, const TimeRequest& request);

  /// Leaves out the rows that have no value under the column, and counts them as skipped.
  void skip_missing(const DataColumn& column);

  /// Leaves out the rows that are not flagged.
  void keep_rows(const std::vector<bool>& kept);

  /// With the files, the column of times, the counts of rows and the span. It needs the clocks as they were read.
  [[nodiscard]] DataSummary summary() const;

  /// The clock of a run that begins `lead` before the earliest row. It too needs the clocks as they were read.
  [[nodiscard]] std::optional<WallClock> wall_clock(TimeUnit unit, double lead = 0) const;

  /// Uses the times up. Throws if there are no two different ones.
  OrderedArrivals order(TimeUnit unit, double first_gap = 0, bool may_be_one_time = false);

  Selection rows;
  LoggedTimes times;

 private:
  void keep(const std::vector<bool>& kept);
  void keep_between(const TimeRequest& request);
};

}  // namespace nstar::core::input
