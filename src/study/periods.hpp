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

/// A row for each period of a candidate that has run; none if the scenario's arrivals have no period.
std::vector<PeriodRow> period_rows(const Experiment& experiment, CandidateId candidate, const Scenario& scenario,
                                   std::span<const Metric> metrics);

/// Warns of periods that were left out or are empty.
void warn_of_period_data(ResultBase& result);

/// Says how far the intervals and verdicts on logged traffic can be trusted.
void warn_of_sample(ResultBase& result);

}  // namespace nstar::core
