// A profile's column of numbers, which may hold counts, rates or a running total.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/data/rows.hpp"

namespace nstar::core::input {

/// One cell, or one step's arrivals. Times are in microseconds.
struct Volume {
  double time = 0;
  /// Which selected row it comes from.
  std::size_t index = 0;
  double value = 0;
  /// What the cell says that it is per, as "12.5 req/s" does; else 0.
  double per = 0;
  /// Tells apart the series of a monitoring system.
  std::size_t series = 0;
};

/// A number, or one with a unit as a dashboard writes it: "12.5 req/s".
bool is_volume_cell(std::string_view cell);

/// The column's cells, at the times of their rows. With `skips`, a missing one is left out, and otherwise refused.
std::vector<Volume> read_volumes(const Selection& rows, const DataColumn& column, const std::vector<double>& times,
                                 bool skips);

/// A sampler misses its beat by a little. This moves the times onto a grid whose step divides the interval, if they are
/// all near one and are not evenly spaced already. They must ascend.
void remove_jitter(std::vector<Volume>& volumes, double interval);

struct VolumeRequest {
  /// "count", "rate" or "total"; empty to go by the name and the cells.
  std::string kind;
  std::optional<double> per;
  double step = 1;
};

/// Turns ascending cells into the arrivals of the step that starts at each time. Returns what the cells were taken for.
std::string count_arrivals(std::vector<Volume>& volumes, const Selection& rows, const DataColumn& column,
                           const VolumeRequest& request);

/// Refuses to take each row for one arrival where the rows look like counts. `times` ascend. A trace has no interval.
void refuse_rows_of_counts(const DataTable& table, const DataColumn& time_column, const std::vector<double>& times,
                           std::optional<double> interval);

/// "5 min", from microseconds.
std::string length_text(double length);

}  // namespace nstar::core::input
