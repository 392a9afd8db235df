// A number that may differ from one interval of a profile to the next.
#pragma once

#include <string>
#include <vector>

namespace nstar::core {

struct ByInterval {
  /// Holds throughout, unless there is one for each.
  double common = 0;
  /// For every interval of the profile. A closed one has that of an open neighbour, which nothing depends on.
  std::vector<double> each = {};
  /// Where they come from a column of the profile's file: its name and unit, and the factor on its numbers.
  std::string column = {};
  std::string unit = {};
  double factor = 1;
  /// Rows with arrivals but no value in that column.
  std::size_t rows_filled_in = 0;
  bool operator==(const ByInterval&) const = default;

  [[nodiscard]] bool varies() const { return !each.empty(); }
  [[nodiscard]] double at(std::size_t interval) const { return varies() ? each[interval] : common; }

  void multiply(double by) {
    common *= by;
    factor *= by;
    for (double& value : each) value *= by;
  }
};

}  // namespace nstar::core
