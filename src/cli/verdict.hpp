// How a run that has a result ends.
#pragma once

#include <iosfwd>

#include "nstar/nstar.hpp"

namespace nstar::core {

enum class ExitStatus {
  done = 0,
  machine_fault = 1,
  bad_input = 2,
  nothing_feasible = 3,
  out_of_time = 4,
  interrupted = 130
};

/// Writes to `messages` why it is not 0, where the printed result may not be read.
ExitStatus exit_status_of(const Result& result, bool requires_feasible, std::ostream& messages);

}  // namespace nstar::core
