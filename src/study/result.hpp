// What the results of all commands have in common.
#pragma once

#include <string>
#include <vector>

#include "model/scenario.hpp"

namespace nstar::core {

enum class Method { simulate, exact };

/// Each command's result derives from this.
struct ResultBase {
  Scenario scenario;
  std::vector<std::string> warnings;
  Method method = Method::simulate;
  /// Summed over all candidates.
  Count customers = 0;
  bool precision_met = false;
  bool interrupted = false;
};

}  // namespace nstar::core
