// The logs and tables that a scenario names.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "input/files.hpp"
#include "model/scenario.hpp"

namespace nstar::input {

/// One serves a scenario, its overrides and all its variants, which ask for the same data many times.
/// Times come back in `unit`, the scenario's. A ScenarioError is reported at the key that names the file; a fault
/// inside the file is an InputError with the file's own line.
class DataFiles {
 public:
  DataFiles(FileReader read_file, std::string directory);

  /// The absolute path of a file named in the scenario, so that a resolved scenario is valid in any directory.
  [[nodiscard]] std::string resolve(const std::string& file) const;

  /// In ascending order.
  Column empirical_values(const DataSource& source, TimeUnit unit);

  Column trace_gaps(const DataSource& source, TimeUnit unit);

  /// The sum of column * duration for each arrival of the trace, in the order of its gaps.
  Column service_times(const DataSource& trace, const std::vector<std::pair<std::string, double>>& columns,
                       TimeUnit unit);

  /// Fills in interval, rates, open_times, intervals_per_day and clock_start. The caller applies the source's scale.
  Profile profile(const ProfileSource& source, double interval, TimeUnit unit);

 private:
  FileReader read_file_;
  std::string directory_;
};

}  // namespace nstar::input
