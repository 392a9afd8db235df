// What was read from files for a system.
#pragma once

#include <string>
#include <vector>

#include "model/system.hpp"

namespace nstar::core {

struct DataRead {
  /// "arrivals", "service", or the path of another distribution, such as "patience".
  std::string part;
  std::shared_ptr<const DataSummary> summary;
};

std::vector<DataRead> data_read(const System& system);

}  // namespace nstar::core
