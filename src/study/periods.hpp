// The figures of each period of logged traffic.
#pragma once

#include <span>
#include <vector>

#include "oracle/oracle.hpp"
#include "study/study.hpp"

namespace nstar::core {

/// Time metrics cover the period's time, and customer metrics those who first arrive in it. model/periods.hpp names it.
struct PeriodRow {
  double start = 0;
  /// For a profile, the mean number.
  double arrivals = 0;
  /// Its status is against each limit, held to this period alone. With no arrivals nobody can fail, so it is feasible.
  Row row;
};

}  // namespace nstar::core
